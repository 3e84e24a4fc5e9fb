"""What a secretariat can correct in a plan's documents.

An item's key names it by what it is, never by its place in a list, so that a correction still
finds it in a later edition of the files.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from alertplan.reading.names import fold
from alertplan.reading.numbers import write_number
from rivers.plan_files import Documents
from rivers.schema.rivers import SIDES
from rivers.schema.travel_times import FLOWS
from rivers.vocabulary import Bank
from rivers.wording import in_language

Node = dict[str, Any]
Choices = Sequence[tuple[str, str]]


class Section(models.TextChoices):
    STRETCHES = "stretches", gettext_lazy("Stretches")
    PLACES = "places", gettext_lazy("Mouths and towns")
    THRESHOLDS = "thresholds", gettext_lazy("Thresholds and stations")
    TRAVEL_TIMES = "travel_times", gettext_lazy("Travel times")
    OTHER = "other", gettext_lazy("Forms and rules")


@dataclass(frozen=True)
class Value:
    """A number, or one of `choices`, at `holder[at]`."""

    label: str
    holder: Any
    at: Any  # a key, or an index
    choices: Choices = ()
    # Other places that must stay equal to it, such as the start of the next stretch.
    twins: Sequence[tuple[Node, str]] = ()
    is_optional: bool = False

    def get(self) -> Any:
        return self.holder.get(self.at) if isinstance(self.holder, dict) else self.holder[self.at]

    def set(self, value: Any) -> None:
        for holder, at in [(self.holder, self.at), *self.twins]:
            holder[at] = value


class _StretchCentre(Value):
    """A stretch's key names the centre of the files, so that centre is remembered."""

    def set(self, value: Any) -> None:
        if value != self.get():
            self.holder.setdefault("listed_for", self.get())
        super().set(value)


@dataclass(frozen=True)
class Item:
    key: str
    section: Section
    label: str
    node: Node | None  # holds its `unverified` flag, if it has one
    values: dict[str, Value] = field(default_factory=dict)

    @property
    def is_unverified(self) -> bool:
        return bool(self.node and self.node.get("unverified"))


def items_of(documents: Documents) -> dict[str, Item]:
    """Setting a value changes `documents`."""
    finders = (_stretches, _places, _thresholds, _travel_times, _others)
    return {item.key: item for find in finders for item in find(documents)}


def _main(documents: Documents) -> Node:
    river: Node = documents["rivers"][documents["plan"]["main_river"]]
    return river


def _centres(documents: Documents) -> Choices:
    centres = documents["centres"].items()
    return [
        (c, f"{c} {v.get('city', '')}") for c, v in centres if v.get("kind", "centre") == "centre"
    ]


def _km(node: Node, river: Node) -> dict[str, Value]:
    return {"km": Value(_unit(river, node.get("km_system")), node, "km")}


def _unit(river: Node, system: str | None) -> str:
    return in_language(river["km_systems"].get(system, {}).get("names", {})) or "km"


def _stretches(documents: Documents) -> Iterator[Item]:
    river = _main(documents)
    banks: dict[str, list[Node]] = river["stretches"]
    every = [stretch for bank in banks.values() for stretch in bank]
    for name, system in river["km_systems"].items():
        own = [s for s in every if s.get("km_system", name) == name]
        ends = {
            end: Value(label, system, end, twins=[(s, end) for s in own if s[end] == system[end]])
            for end, label in (("from_km", _("from km")), ("to_km", _("to km")))
        }
        label = _("The river's length (%s)") % _unit(river, name)
        yield Item(f"system.{name}", Section.STRETCHES, label, system, ends)
    for bank, stretches in banks.items():
        yield from _bank(bank, stretches, _centres(documents))


def _bank(bank: str, stretches: list[Node], centres: Choices) -> Iterator[Item]:
    codes = [stretch.get("listed_for") or stretch["centre"] for stretch in stretches]
    for index, (stretch, below) in enumerate(zip_longest(stretches, stretches[1:])):
        code = codes[index]
        # With the count, an edition that gives the centre more or fewer stretches on this bank
        # cannot move a correction to another of them.
        which = f"{codes[: index + 1].count(code)}of{n}" if (n := codes.count(code)) > 1 else "1"
        joins = (
            below is not None
            and below.get("km_system") == stretch.get("km_system")
            and below["from_km"] == stretch["to_km"]
        )
        twins = [(below, "from_km")] if joins else []
        values = {
            "to_km": Value(_("to km"), stretch, "to_km", twins=twins),
            "centre": _StretchCentre(_("centre"), stretch, "centre", centres),
        }
        label = _("%(centre)s, %(bank)s bank, from km %(km)s") % {
            "centre": stretch["centre"],
            "bank": Bank(bank).label,
            "km": write_number(float(stretch["from_km"])),
        }
        yield Item(f"stretch.{bank}.{code}.{which}", Section.STRETCHES, label, stretch, values)


def _places(documents: Documents) -> Iterator[Item]:
    main = _main(documents)
    banks = [(side, str(Bank(side).label)) for side in SIDES]
    for name, river in documents["rivers"].items():
        if mouth := river.get("mouth"):
            label = _("Mouth of the %s") % in_language(river["names"])
            values = _km(mouth, main) | {"bank": Value(_("bank"), mouth, "bank", banks)}
            yield Item(f"mouth.{name}", Section.PLACES, label, mouth, values)
    for town in main.get("towns", []):
        yield Item(
            f"town.{fold(town['name'])}", Section.PLACES, town["name"], town, _km(town, main)
        )


def _thresholds(documents: Documents) -> Iterator[Item]:
    thresholds = documents.get("thresholds", {})
    parameters = thresholds.get("parameters", {})
    groups = [(k, in_language(p["names"])) for k, p in parameters.items() if "counts_as" not in p]
    for name, parameter in parameters.items():
        label = in_language(parameter["names"])
        if "counts_as" in parameter:
            values = {"counts_as": Value(_("counts as"), parameter, "counts_as", groups)}
            yield Item(f"parameter.{name}", Section.THRESHOLDS, label, parameter, values)
        for sort, words in (("concentration", _("concentration")), ("load", _("load"))):
            if limit := parameter.get(sort):
                sides = {"below": _("below"), "above": _("above")}
                unit = f" ({limit['unit']})" if limit.get("unit") else ""
                values = {s: Value(f"{sides[s]}{unit}", limit, s) for s in sides if s in limit}
                yield Item(f"{sort}.{name}", Section.THRESHOLDS, f"{label}, {words}", limit, values)
    for name, station in thresholds.get("stations", {}).items():
        centre = Value(_("centre"), station, "centre", _centres(documents))
        values = _km(station, _main(documents)) | {"centre": centre}
        label = _("Station %s") % station["name"]
        yield Item(f"station.{name}", Section.THRESHOLDS, label, station, values)


def _travel_times(documents: Documents) -> Iterator[Item]:
    if not (table := documents.get("travel_times")):
        return
    factors = {"earliest": _("factor for the earliest"), "latest": _("factor for the latest")}
    values = {key: Value(label, table["margin"], key) for key, label in factors.items()}
    yield Item("travel_times", Section.TRAVEL_TIMES, _("The table as a whole"), table, values)
    units = {"discharge": "m³/s", "hours": _("hours from the first profile"), "speed": "km/h"}
    for profile in [*table["profiles"], *table.get("other_places", [])]:
        values = _km(profile, _main(documents)) | {
            f"{sort}_{flow}": Value(f"{unit}, {flow}", profile[sort], index)
            for sort, unit in units.items()
            for index, flow in enumerate(FLOWS if profile.get(sort) else ())
        }
        name = profile["name"]
        yield Item(f"profile.{fold(name)}", Section.TRAVEL_TIMES, name, profile, values)


def _others(documents: Documents) -> Iterator[Item]:
    exercise = documents["procedure"]["exercise"]
    every = Value(_("months between exercises"), exercise, "every_months", is_optional=True)
    yield Item("exercise", Section.OTHER, _("Exercises"), None, {"every_months": every})
    if index := documents.get("advice", {}).get("index"):
        due = {"due_from": Value(_("a report is due from"), index, "due_from")}
        yield Item("index", Section.OTHER, _("Water risk index"), index, due)
    classes = [("1", "1"), ("2", "2"), ("3", "3"), ("none", _("not hazardous"))]
    for substance in documents.get("substances", []):
        key = f"substance.{fold(next(iter(substance['names'].values())))}"
        values = {"hazard_class": Value(_("hazard class"), substance, "hazard_class", classes)}
        yield Item(key, Section.OTHER, in_language(substance["names"]), substance, values)
    for name, form in documents.items():
        if name.startswith("forms/"):
            short = name.removeprefix("forms/")
            yield Item(f"form.{short}", Section.OTHER, _("The form “%s”") % short, form)
