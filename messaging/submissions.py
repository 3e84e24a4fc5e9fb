from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from hashlib import sha256
from json import dumps
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Submission:
    """A message as it is handed in, by a page or the API. Nothing in it is checked yet."""

    kind: str
    report: Mapping[str, Any] = field(default_factory=dict)  # in a follow-up, only what changed
    title: str = ""
    incident: int | None = None
    in_reply_to: int | None = None
    exercise: bool | None = None  # None: as the incident is, or else real
    also_to: tuple[str, ...] = ()
    attachments: tuple[int, ...] = ()
    scenario_has_all_clear: bool = False
    sender: str = ""  # never chooses the sender; a mismatch is refused

    @property
    def fingerprint(self) -> str:
        """Tells a retry from another message. Unset fields are left out, so more can be added."""
        given = {name: value for name, value in asdict(self).items() if value}
        return sha256(dumps(given, sort_keys=True, default=str).encode()).hexdigest()
