"""A tiny app with pending work of its own, to watch the workers without any plan's rules.

A job is a file. It is done when it has moved from `waiting` to `done`.
"""
