"""Keeping the directory true: announcements, the yearly check, the annex and the import."""
