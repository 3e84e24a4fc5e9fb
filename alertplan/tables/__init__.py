"""The one reader of saved tables, and the manner that every import shares."""
