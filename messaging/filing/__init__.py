"""Filing in the browser: drafts, and the pages that lead from one to a sent message."""
