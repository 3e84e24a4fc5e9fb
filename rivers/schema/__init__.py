"""The shape of a plan's files."""
