import io

from django.db import connection


class Watched(io.BytesIO):
    """On SQLite, a transaction keeps every warning from being stored until it ends."""

    def __init__(self, text):
        super().__init__(text.encode())
        self._depth, self.was_read_in_a_transaction = len(connection.atomic_blocks), False

    def read(self, *size):
        self.was_read_in_a_transaction |= len(connection.atomic_blocks) > self._depth
        return super().read(*size)
