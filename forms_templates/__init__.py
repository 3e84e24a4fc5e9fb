"""The official forms: one definition each, and every rendering of it."""
