"""Stored answers in words, in each of the languages asked for."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, tzinfo
from typing import Any

from alertplan.reading.numbers import write_number
from alertplan.reading.times import write_moment
from alertplan.reading.units import write_unit
from forms_templates import schema
from forms_templates.answers import is_unknown
from forms_templates.schema import Field, Type
from forms_templates.sheets import Words, distinct
from rivers.places import km_unit
from rivers.schema.base import Wording
from rivers.schema.plan import Plan
from rivers.wording import translated


def write_quantity(field: Field, answers: Mapping[str, Any]) -> str:
    qualifier = answers.get(field.qualifier_name, "")
    unit = write_unit(answers.get(field.unit_name, field.unit))
    return f"{qualifier} {write_number(answers[field.name])} {unit}".strip()


def write_part(moment: datetime, zone: tzinfo, part: str | None) -> str:
    """The date, the time with its zone, or both."""
    whole = write_moment(moment, zone)
    date, _, time = whole.partition(" ")
    return {"date": date, "time": time}.get(part or "", whole)


@dataclass(frozen=True)
class Writer:
    plan: Plan
    words: schema.Words
    languages: tuple[str, ...]
    zone: tzinfo

    def say(self, wording: Wording) -> Words:
        return (
            tuple(self._pick(wording, language) for language in self.languages) if wording else ()
        )

    def write(self, field: Field, answers: Mapping[str, Any], part: str | None = None) -> Words:
        """Empty if the field has no answer."""
        if is_unknown(answers, field.name):
            return self.say(self.words.not_known)
        if field.name not in answers:
            return ()
        texts = tuple(self._in(language, field, answers, part) for language in self.languages)
        return texts if len(distinct(texts)) > 1 else texts[:1]

    def _in(self, language: str, field: Field, answers: Mapping[str, Any], part: str | None) -> str:
        value = answers[field.name]
        match field.type:
            case Type.NUMBER:
                return write_quantity(field, answers)
            case Type.MOMENT:
                return write_part(datetime.fromisoformat(value), self.zone, part)
            case Type.YES_NO:
                return self._pick(
                    self.words.answer_yes if value else self.words.answer_no, language
                )
            case Type.CHOICE | Type.CHOICES:
                keys = value if isinstance(value, list) else [value]
                return "; ".join(self._pick(field.options.get(k, {"": k}), language) for k in keys)
            case Type.RIVER:
                waters = [answers.get("water_name") or self._river(value, language)]
                if into := answers.get("flows_into"):
                    waters.append(self._river(into, language))
                return " → ".join(waters)
            case Type.KM if answers.get("km_system") in self.plan.main.km_systems:
                unit = km_unit(self.plan, value, answers["km_system"])
                return f"{self._pick(unit, language)} {write_number(value)}"
            case Type.KM:
                return write_number(value)
        return str(value)

    def _pick(self, wording: Wording, language: str) -> str:
        return translated(self.plan, wording, language)

    def _river(self, river: str, language: str) -> str:
        # An incident may outlive the version of the plan that listed its river.
        return (
            self._pick(self.plan.rivers[river].names, language)
            if river in self.plan.rivers
            else river
        )
