"""What the files in data/ say: categories, templates, standard instructions and set phrases."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml
from django.utils.translation import get_language
from pydantic import BaseModel, ConfigDict

from civil_protection.public_warning.drafts import Text
from civil_protection.public_warning.vocabulary import Kind, Level, StationKind

DATA = Path(__file__).parent / "data"
OTHER = "other"  # the category that keeps the list open: its sender names the event
TEST_TEMPLATE = "test"


class Category(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    code: str
    cap: str
    names: dict[str, str]
    issuers: dict[Kind, list[StationKind]] = {}
    local: list[StationKind] = []

    def __str__(self) -> str:
        return for_the_reader(self.names)

    def may_be_issued_by(self, station: str, kind: str) -> bool:
        is_local = kind == Kind.WARNING and station in self.local
        return is_local or station in self.issuers.get(Kind(kind), StationKind.values)


class Template(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    category: str
    code: str = ""
    level: Level
    instructions: list[str]
    texts: dict[str, Text]

    def __str__(self) -> str:
        return for_the_reader({language: text.headline for language, text in self.texts.items()})


@cache
def categories() -> dict[str, Category]:
    return {name: Category(**fields) for name, fields in _read("categories").items()}


@cache
def templates() -> dict[str, Template]:
    return {name: Template(**fields) for name, fields in _read("templates").items()}


def instructions() -> dict[str, dict[str, str]]:
    return _read("instructions")


def phrase(name: str, language: str) -> str:
    return str(_read("phrases")[name][language])


def for_the_reader(words: dict[str, str]) -> str:
    return words.get((get_language() or "").partition("-")[0]) or words["en"]


@cache
def _read(name: str) -> dict[str, Any]:
    return dict(yaml.safe_load((DATA / f"{name}.yaml").read_text(encoding="utf-8")))
