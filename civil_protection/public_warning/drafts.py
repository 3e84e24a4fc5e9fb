"""What a station has typed. It is kept as it is, right or wrong; `checking` says which."""

from typing import Any

from pydantic import BaseModel, ConfigDict


class Text(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    headline: str = ""
    description: str = ""
    instruction: str = ""

    def __bool__(self) -> bool:
        return bool(f"{self.headline}{self.description}{self.instruction}".strip())


class Draft(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    level: int | None = None
    audiences: list[str] = []
    asks_for_supraregional: bool = False
    event: str = ""  # for the category "other"
    is_local_finding: bool = False

    texts: dict[str, Text] = {}  # by language
    instructions: list[str] = []  # codes of standard instructions

    areas: list[str] = []  # regional keys of stored areas
    polygon: str | dict[str, Any] = ""  # "latitude, longitude" for each corner, or GeoJSON
    area_name: str = ""
    expires: str = ""

    function: int | None = None
    condition_is_met: bool = False
    decided_by: str = ""
    decided_how: str = ""
    decided_at: str = ""

    def but(self, **changes: Any) -> "Draft":
        return Draft.model_validate(self.model_dump() | changes)
