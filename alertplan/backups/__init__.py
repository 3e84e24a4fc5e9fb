"""A backup is a zip of the database's rows, in a form that does not depend on the database.

It names the migrations that had been applied. A later release restores it by migrating an empty
database to just that point, loading the rows, and migrating on.
"""
