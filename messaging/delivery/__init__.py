"""The outbox, and one small adapter per channel."""
