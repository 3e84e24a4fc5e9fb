from civil_protection.public_warning.models.foreign import Feed, ForeignWarning, Supersession
from civil_protection.public_warning.models.network import (
    Function,
    Multiplier,
    Sender,
    Station,
    StoredArea,
)
from civil_protection.public_warning.models.warnings import (
    EDITABLE,
    UNFINISHED,
    Bulletin,
    Issue,
    LogEntry,
    PublicWarning,
    Receipt,
    State,
)

__all__ = [
    "EDITABLE",
    "UNFINISHED",
    "Bulletin",
    "Feed",
    "ForeignWarning",
    "Function",
    "Issue",
    "LogEntry",
    "Multiplier",
    "PublicWarning",
    "Receipt",
    "Sender",
    "State",
    "Station",
    "StoredArea",
    "Supersession",
]
