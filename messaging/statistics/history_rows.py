"""One row of a spreadsheet of earlier years, in whichever of the plans' languages."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, date
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone, translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from alertplan.reading.names import fold
from alertplan.reading.numbers import read_number
from alertplan.reading.times import read_moment
from alertplan.tables.problems import Problems
from alertplan.tables.reader import Column, Row
from messaging import free_text
from messaging.statistics import classifying
from messaging.statistics.models import Cause
from rivers.hazard.spills import Spill
from rivers.places import OTHER_WATER, river_name
from rivers.schema.plan import Plan
from rivers.substances.catalogue import lookup
from rivers.vocabulary import REPORTS, SEARCHES, Group, Kind

FIRST_YEAR = 1900
MAX_INDEX = 12
LABELS = {
    "date": _("Date"),
    "kind": _("Kind"),
    "reference": _("Reference"),
    "title": _("Title"),
    "centre": _("Centre"),
    "river": _("River"),
    "substance": _("Substance"),
    "group": _("Substance group"),
    "cause": _("Cause"),
    "risk_index": _("Water risk index"),
    "search": _("With a search"),
}
_HEADINGS = {
    "date": "Datum|Meldedatum|Ereignisdatum|Tag|day|reported|datum hlášení",
    "kind": "type|Art|Meldeart|Meldungsart|Meldung|Typ|soort|druh|druh hlášení",
    "reference": "Nr|Nummer|number|No|Aktenzeichen|référence|číslo",
    "title": "Titel|Ereignis|Beschreibung|description|event|événement|popis|Ort|place",
    "centre": "center|sender|IHWZ|Zentrale|Melder|Absender|CPIA|IHWS|MHVC|PIAC",
    "river": "water|Fluss|Gewässer|rivière|rivier|řeka|tok",
    "substance": "Stoff|Schadstoff|Substanz|stof|látka",
    "group": "Stoffgruppe|Gruppe|category|Kategorie|groupe|groep|skupina",
    "cause": "Ursache|oorzaak|příčina",
    "risk_index": "WRI|index|Wasserrisikoindex",
    "search": "Suchmeldung|recherche|zoekactie",
}
_GROUPS = {"oil": "Öl|Öle|Mineralöl|huile|olie|olej", "chemicals": "Chemikalien|Chemie|chemical"}
_GROUPS["other"] = "Sonstiges|Sonstige|andere|others|autres|overige|ostatní"
_CAUSES = {"accident": "Unfall|havárie|ongeval", "navigation": "Schifffahrt|Schiff|ship"}
_CAUSES |= {"plant_failure": "Betriebsstörung", "unknown": "unbekannt|inconnue|onbekend|neznámá"}
_YES = {"yes", "ja", "oui", "ano", "x", "1", "true", "wahr"}
_NO = {"", "no", "nein", "non", "nee", "ne", "0", "false", "falsch"}


def columns() -> list[Column]:
    return [
        Column(key, (*_in_every_language(label), *_HEADINGS[key].split("|")))
        for key, label in LABELS.items()
    ]


def read_index(typed: str) -> float | None:
    if not any(character.isalnum() for character in typed):
        return None
    # No index reaches a thousand, so "3,079" is no question.
    number = read_number(re.sub(r"(?<=\d[.,]\d{3})$", "0", typed.strip()))
    if abs(number.value) > MAX_INDEX or number.qualifier not in ("", "ca."):
        refusal = gettext("A water risk index is a plain number from −%(most)d to %(most)d.")
        raise ValidationError(refusal % {"most": MAX_INDEX})
    return float(number.value)


class RowReader:
    """Gives the fields of a `Case`, or None for a row that is refused or counts as no incident."""

    def __init__(self, plan: Plan, headings: Mapping[str, str], problems: Problems) -> None:
        self.plan, self.headings, self.problems = plan, headings, problems
        self.uncounted = 0
        self.unlisted: set[str] = set()
        kinds = {kind.value: [*_in_every_language(kind.label)] for kind in Kind}
        for kind, rule in plan.procedure.kinds.items():
            kinds[kind] += rule.name.values()
        kinds["exercise"] = [*plan.procedure.exercise.mark.values(), "Übung", "test"]
        self._kinds = _by_name(kinds)
        self._groups = _by_name(_names(Group, _GROUPS))
        self._causes = _by_name(_names(Cause, _CAUSES))
        centres = {code: [c.city, c.name, f"{code} {c.city}"] for code, c in plan.centres.items()}
        self._centres = _by_name(centres)
        other = {fold(river_name(plan, OTHER_WATER)): OTHER_WATER, OTHER_WATER: OTHER_WATER}
        self._rivers = plan.rivers_by_name | other
        self._group_of = cache(self._look_up_group)

    def read(self, row: Row) -> dict[str, Any] | None:
        before = self.problems.count
        kinds = self._cell(row, "kind", self._read_kinds)
        if kinds and ("exercise" in kinds or not kinds & REPORTS):
            self.uncounted += 1
            return None
        values = {
            "day": self._cell(row, "date", self._read_day),
            "reference": self._cell(row, "reference", _line(200)),
            "title": self._cell(row, "title", _line(200)),
            "substance": self._cell(row, "substance", _line(300)),
            "centre": self._cell(row, "centre", self._listed(self._centres)),
            "river": self._cell(row, "river", self._listed(self._rivers)),
            "group": self._cell(row, "group", _one_of(self._groups, Group.values)),
            "cause": self._cell(row, "cause", self._read_cause),
            "risk_index": self._cell(row, "risk_index", read_index),
            "was_searched": self._cell(row, "search", _read_yes),
        }
        if self.problems.count > before:
            return None
        return values | {
            "kind": classifying.gravest(kinds & REPORTS),
            "group": values["group"] or self._group_of(values["substance"]),
            "was_searched": values["was_searched"] or bool(kinds & SEARCHES),
        }

    def _look_up_group(self, name: str) -> Group:
        spill = Spill(name=name, listed=lookup(name, self.plan) if name else None)
        return classifying.group_of_spill(spill, self.plan)

    def _cell(self, row: Row, key: str, read: Callable[[str], Any]) -> Any:
        heading = self.headings.get(key, "")
        try:
            return read(row[heading])
        except ValidationError as refusal:
            self.problems.add(row.problem(refusal, heading))
            return None

    def _read_kinds(self, typed: str) -> set[str]:
        """Such as "Warnung", or "Suchmeldung + Information"."""
        parts = [typed] if fold(typed) in self._kinds else re.split(r"[+/,&]| und | and ", typed)
        known = [kind for kind in self.plan.procedure.kinds if kind in REPORTS]
        if kinds := {_one_of(self._kinds, known)(part) for part in parts} - {""}:
            return kinds
        raise ValidationError(gettext("This must be filled in."))

    def _read_day(self, typed: str) -> date:
        zone = ZoneInfo(self.plan.time_zone)
        try:
            day = read_moment(typed, zone).astimezone(zone).date()
        except ValidationError as refusal:
            try:  # the day is plain, even of an hour that the clock change skips or doubles
                day = read_moment(typed, UTC).date()
            except ValidationError:
                raise refusal from None
        if not date(FIRST_YEAR, 1, 1) <= day <= timezone.localdate(timezone=zone):
            raise ValidationError(gettext("This day lies in the future, or before 1900."))
        return day

    def _read_cause(self, typed: str) -> str:
        if fold(typed) and fold(typed) not in self._causes:
            self.unlisted.add(typed[:60])
            return Cause.OTHER
        return self._causes.get(fold(typed), Cause.UNKNOWN)

    def _listed(self, names: Mapping[str, str]) -> Callable[[str], str]:
        def read(typed: str) -> str:
            if fold(typed) and fold(typed) not in names:
                self.unlisted.add(typed[:60])
            return names.get(fold(typed)) or _line(100)(typed)

        return read


def _in_every_language(label: object) -> Iterable[str]:
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            text = str(label)
        yield text


def _names(choices: Any, more: Mapping[str, str]) -> dict[str, list[str]]:
    return {c.value: [*_in_every_language(c.label), *more.get(c, "").split("|")] for c in choices}


def _by_name(names: Mapping[str, list[str]]) -> dict[str, str]:
    """Where two share a name, the earlier one has it, and a key always stands for itself."""
    pairs = [*((key, key) for key in names), *((n, key) for key in names for n in names[key])]
    return {fold(name): key for name, key in reversed(pairs) if fold(name)}


def _line(limit: int) -> Callable[[str], str]:
    return lambda typed: free_text.line(typed, field="cell", limit=limit)


def _one_of(names: Mapping[str, str], offered: Iterable[str]) -> Callable[[str], str]:
    def read(typed: str) -> str:
        if fold(typed) and fold(typed) not in names:
            words = {"typed": typed.strip()[:40], "known": ", ".join(offered)}
            raise ValidationError(
                gettext("“%(typed)s” is not known. Write one of: %(known)s.") % words
            )
        return names.get(fold(typed), "")

    return read


def _read_yes(typed: str) -> bool:
    if fold(typed) not in _YES | _NO:
        raise ValidationError(gettext("Write yes or no."))
    return fold(typed) in _YES
