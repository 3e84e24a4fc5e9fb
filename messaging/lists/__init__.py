"""Distribution lists: who a centre passes its messages on to, and the pages that say so."""
