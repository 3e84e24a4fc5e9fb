"""The short lists: a plan's own substances, and those that come with the product."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from django.db import models
from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter

from alertplan.reading.names import fold
from rivers.plan_yaml import read_yaml
from rivers.schema.base import Wording
from rivers.schema.plan import Plan
from rivers.schema.substances import HazardClass, ListedSubstance
from rivers.vocabulary import Group
from rivers.wording import in_language


class Source(models.TextChoices):
    """Where a hazard class comes from. Of two that differ, the earlier one holds."""

    PLAN = "plan", _("this plan")
    MIXTURES = "mixtures", _("Elbe plan, annex 5")
    REGISTER = "register", _("Rigoletto")
    STARTER = "starter", _("starter list")


@dataclass(frozen=True)
class Substance:
    names: Wording
    hazard_class: HazardClass | None  # None where the register gives none
    verified: bool
    source: Source
    cas: str = ""
    un: tuple[str, ...] = ()
    density: float | None = None  # kg/l
    group: Group = Group.CHEMICALS
    keys: frozenset[str] = frozenset()

    @property
    def name(self) -> str:
        return in_language(self.names)

    @property
    def other_names(self) -> list[str]:
        return [name for name in dict.fromkeys(self.names.values()) if name != self.name]


def cas_key(cas: str) -> str:
    """With its hyphens, so that no folded name can be taken for it."""
    return f"cas-{cas}"


def un_key(number: str) -> str:
    return f"un-{number}"


def listed(plan: Plan | None) -> list[Substance]:
    return [*_substances(plan.substances if plan else (), Source.PLAN), *_shipped()]


@cache
def _shipped() -> list[Substance]:
    substances = []
    for source in (Source.MIXTURES, Source.STARTER):
        content = (files("fixtures") / "substances" / f"{source.value}.yaml").read_bytes()
        rows = TypeAdapter(list[ListedSubstance]).validate_python(read_yaml(content))
        substances += _substances(rows, source)
    return substances


def _substances(rows: Iterable[ListedSubstance], source: Source) -> list[Substance]:
    return [
        Substance(
            names=row.names,
            hazard_class=row.hazard_class,
            verified=not row.unverified,
            source=source,
            cas=row.cas,
            un=row.un,
            density=row.density,
            group=row.group,
            keys=frozenset(
                [fold(name) for name in (*row.names.values(), *row.aliases)]
                + [un_key(number) for number in row.un]
                + ([cas_key(row.cas)] if row.cas else [])
            ),
        )
        for row in rows
    ]
