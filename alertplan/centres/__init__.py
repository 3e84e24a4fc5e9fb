"""Organisations, their contacts, their people, and signing in."""
