"""Reading the answer to one field, whether it was typed on a page or sent as JSON."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from alertplan.reading.numbers import Number, read_number
from alertplan.reading.substances import read_cas, read_un_number
from alertplan.reading.text import tidy
from alertplan.reading.times import read_moment, write_moment
from alertplan.reading.units import read_unit, write_unit
from forms_templates.answers import UNKNOWN, Answers, is_blank
from forms_templates.schema import Field, Type, Words
from rivers.schema.base import Wording

LONGEST = {Type.TEXT: 300, Type.LONG_TEXT: 10_000}
MAX_LINES = 300
MAX_CHOSEN = 100
# The officer's watch may be a little ahead of the server's.
CLOCK_ALLOWANCE = timedelta(minutes=5)

_WITH_UNIT = re.compile(r"(.*?\d) ?((?!e[-+]?\d)[^\d .,'’-].*)", re.IGNORECASE)
# Control characters, halves of a character, and marks that reverse the text around them.
_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\u200b\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]"
)


@dataclass
class Reader:
    """Reads answers, and gathers the refusals so that all can be shown at once."""

    words: Words
    zone: tzinfo
    now: datetime
    errors: dict[str, list[ValidationError]] = field(default_factory=dict)

    def refuse(self, path: str, message: str, code: str = "invalid") -> None:
        self.errors.setdefault(path, []).append(ValidationError(message, code=code))

    @contextmanager
    def noting(self, path: str) -> Iterator[None]:
        try:
            yield
        except ValidationError as error:
            for key, errors in error.update_error_dict({}).items():
                keyed = hasattr(error, "error_dict")
                self.errors.setdefault(key if keyed else path, []).extend(errors)

    def means_unknown(self, value: object) -> bool:
        spellings = (UNKNOWN, "unbekannt", *self.words.not_known.values())
        return isinstance(value, str) and (
            value.strip() == "?" or fold(value[:64]) in map(fold, spellings)
        )

    def read(self, asked: Field, answers: Answers, prefix: str) -> Answers:
        """The keys that the answer takes in the report; none if it is refused."""
        with self.noting(prefix + asked.name):
            if asked.type is Type.NUMBER:
                return self._quantity(asked, answers, prefix)
            value = self._value(asked, answers[asked.name])
            if not is_blank(value):
                return {asked.name: value}
        return {}

    def _value(self, asked: Field, value: Any) -> Any:
        match asked.type:
            case Type.MOMENT:
                return self._moment(value, future=asked.future)
            case Type.YES_NO:
                return self._yes_or_no(value)
            case Type.CHOICE:
                return read_option(value, asked.options)
            case Type.CHOICES:
                return _options(value if isinstance(value, list) else [value], asked.options)
            case Type.CAS:
                return read_cas(value)
            case Type.UN_NUMBER:
                return read_un_number(value)
        return read_text(value, asked.type)

    def _moment(self, value: Any, *, future: bool) -> str:
        moment = read_moment(value, self.zone, today=self.now.astimezone(self.zone).date())
        if not future and moment > self.now + CLOCK_ALLOWANCE:
            raise ValidationError(
                _("%(time)s is in the future. It is now %(now)s."),
                code="future",
                params={
                    "time": write_moment(moment, self.zone),
                    "now": write_moment(self.now, self.zone),
                },
            )
        return moment.astimezone(UTC).isoformat(timespec="seconds")

    def _yes_or_no(self, value: Any) -> bool:
        if isinstance(value, bool):
            return value
        return read_option(value, self.words.yes_or_no) == "true"

    def _quantity(self, asked: Field, answers: Answers, prefix: str) -> Answers:
        number, typed_unit = _number_and_unit(answers[asked.name], asked)
        if number.value < 0 and not asked.signed:
            raise ValidationError(_("This cannot be less than zero."), code="negative")
        whole = number.value == number.value.to_integral_value()
        read: Answers = {asked.name: int(number.value) if whole else float(number.value)}
        if asked.units:
            with self.noting(prefix + asked.unit_name):
                read[asked.unit_name] = _unit(asked, answers.get(asked.unit_name), typed_unit)
        with self.noting(prefix + asked.qualifier_name):
            if qualifier := number.qualifier or _qualifier(answers.get(asked.qualifier_name)):
                read[asked.qualifier_name] = qualifier
        return read


def read_text(value: object, sort: Type = Type.TEXT) -> str:
    if not isinstance(value, str):
        raise ValidationError(_("This must be given as text."), code="invalid")
    if len(value.replace("\r\n", "\n")) > LONGEST[sort]:
        raise ValidationError(
            _("This has %(length)d characters. Shorten it to %(limit)d."),
            code="too_long",
            params={"length": len(value), "limit": LONGEST[sort]},
        )
    lines = [
        unicodedata.normalize("NFC", _UNPRINTABLE.sub("", line)).rstrip()
        for line in value.splitlines()
    ]
    if sort is Type.TEXT:
        return " ".join(" ".join(lines).split())
    text = re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()
    if text.count("\n") >= MAX_LINES:
        raise ValidationError(
            _("This has more than %(limit)d lines. Shorten it."),
            code="too_long",
            params={"limit": MAX_LINES},
        )
    return text


def read_option(value: object, options: Mapping[str, Wording]) -> str:
    """An option, given by its key or by its label in any language."""
    if isinstance(value, str | int) and not isinstance(value, bool):
        if (text := str(value)[:200]) in options:
            return text
        # Folding would read "-1" as "1" and "1.2" as "12".
        typed = fold(text) if any(map(str.isalpha, text)) else text.strip()
        for key, wording in options.items():
            if typed in map(fold, (key, *wording.values())):
                return key
    raise ValidationError(
        _("Choose one of these: %(options)s."),
        code="invalid_choice",
        params={"options": ", ".join(options)},
    )


def _options(values: list[Any], options: Mapping[str, Wording]) -> list[str]:
    if len(values) > MAX_CHOSEN:
        refusal = _("Give at most %(limit)d entries.")
        raise ValidationError(refusal, code="too_many", params={"limit": MAX_CHOSEN})
    chosen = {read_option(value, options) for value in values}
    return [option for option in options if option in chosen]


def _number_and_unit(value: Any, asked: Field) -> tuple[Number, str]:
    """People type the unit too: "12 t"."""
    allowed = asked.units or tuple(filter(None, [asked.unit]))
    if isinstance(value, str) and allowed and (match := _WITH_UNIT.fullmatch(tidy(value))):
        return read_number(match[1]), read_unit(match[2], allowed)
    return read_number(value), ""


def _unit(asked: Field, chosen: Any, typed: str) -> str:
    unit = typed if is_blank(chosen) else read_unit(chosen, asked.units)
    if not unit:
        raise ValidationError(
            _("The number needs a unit: %(units)s."),
            code="required",
            params={"units": ", ".join(map(write_unit, asked.units))},
        )
    if typed and typed != unit:
        raise ValidationError(
            _("The number says %(typed)s, but the unit is %(unit)s. Make them agree."),
            code="ambiguous",
            params={"typed": write_unit(typed), "unit": write_unit(unit)},
        )
    return unit


def _qualifier(value: Any) -> str:
    if is_blank(value):
        return ""
    try:
        number = read_number(f"{tidy(value)} 1")
        if number.qualifier and number.value == 1:
            return number.qualifier
    except ValidationError:
        pass
    raise ValidationError(_("A qualifier is one of these: ca., <, >, ≤, ≥."), code="invalid")
