"""How a message travelled before the platform learnt of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from rivers.vocabulary import Way


@dataclass(frozen=True)
class Reach:
    """A centre has the message already, and may have confirmed it."""

    way: Way
    confirmed_at: datetime | None = None
    confirmed_by: str = ""


@dataclass(frozen=True, kw_only=True)
class Earlier:
    sent_at: datetime
    sent_by: str = ""
    # By code. The sender's own code means that it has told its distribution list itself.
    reached: Mapping[str, Reach] = field(default_factory=dict)
    send_again: bool = False

    def spares(self, code: str) -> bool:
        """Whether the platform sends this centre, and its distribution list, nothing now."""
        return code in self.reached and not self.send_again
