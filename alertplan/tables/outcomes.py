from typing import Any, Protocol


class Outcome(Protocol):
    """What an import did, or in a dry run would do."""

    def as_json(self) -> dict[str, Any]: ...

    def as_lines(self) -> list[str]:
        """In words that are true both before and after: "New: 12"."""
