"""The ways in which a Sheet is shown. Each is a function of the Sheet alone."""
