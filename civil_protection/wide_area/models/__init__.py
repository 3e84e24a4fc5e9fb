from civil_protection.wide_area.models.incidents import (
    IS_OPEN,
    UNACKNOWLEDGED,
    Assignment,
    Entry,
    HelpRequest,
    Incident,
    Priority,
    Status,
)
from civil_protection.wide_area.models.posts import Packet, Post
from civil_protection.wide_area.models.territory import (
    ControlCentre,
    District,
    Duty,
    FireDistrict,
    Municipality,
    Office,
    Resource,
    Stage,
)

__all__ = [
    "IS_OPEN",
    "UNACKNOWLEDGED",
    "Assignment",
    "ControlCentre",
    "District",
    "Duty",
    "Entry",
    "FireDistrict",
    "HelpRequest",
    "Incident",
    "Municipality",
    "Office",
    "Packet",
    "Post",
    "Priority",
    "Resource",
    "Stage",
    "Status",
]
