"""From what a sender gives to the report that is stored. Pages and the API both come this way."""

from collections.abc import Collection, Mapping, Sequence
from datetime import UTC, datetime, tzinfo
from difflib import get_close_matches
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from alertplan.reading.numbers import write_number
from forms_templates.answers import (
    NOT_KNOWN,
    Answers,
    earlier_rows,
    is_answered,
    is_blank,
    lay_over,
    unfold,
)
from forms_templates.definitions import form_for
from forms_templates.locating import read_cleared_stretch, read_place
from forms_templates.schema import PLACE_KEYS, SUBSTANCES, Field, Form, Type
from forms_templates.values import Reader, read_option
from rivers.models import PlanVersion
from rivers.schema.plan import Plan
from rivers.wording import in_language, translated

MAX_SUBSTANCES = 20
MAX_UNKNOWN_KEYS_NAMED = 20
TITLE_LENGTH = 120


def clean_report(
    version: PlanVersion,
    kind: str,
    given: Any,
    *,
    sender: str,
    zone: tzinfo,
    now: datetime,
    base: Mapping[str, Any] | None = None,
    about: Mapping[str, Any] | None = None,
) -> Answers:
    """The report, ready for JSON. Raises one ValidationError, keyed by path, with every refusal.

    With `base`, the report before, `given` holds only what changed, and null clears a field.
    `about` is the incident's report, for a kind that only refers to it; none of it is copied.
    """
    form = form_for(version, kind)
    if not isinstance(given, Mapping):
        raise ValidationError({"report": _("The report must be keys with values.")})
    reader = Reader(form.words, zone, now)
    fields, changed = form.fields_of(), unfold(given)
    _refuse_unknown_keys(reader, changed, [*_names(fields), *form.list_keys], "")
    earlier = _still_valid(version.plan, base or {}, changed)
    answers = lay_over([field for field in fields if field.asked_in(kind)], earlier, changed)

    time = answers.get("observed_at")
    if "observed_at" in form.fields and (is_blank(time) or reader.means_unknown(time)):
        this_minute = now.astimezone(UTC).replace(second=0, microsecond=0)
        answers["observed_at"] = earlier.get("observed_at") or this_minute.isoformat()

    report = _read_fields(reader, fields, answers, kind, "")
    if "river" in form.fields:
        report = read_place(reader, version.plan, sender, answers, report) | report
    elif {"from_km", "to_km"} & form.fields.keys():
        report |= read_cleared_stretch(reader, version.plan, sender, answers)
    for key in form.list_keys:
        before = earlier.get(key, [])
        if rows := _read_list(reader, form, key, changed.get(key, before), before, kind):
            report[key] = rows
        elif key in form.tables and form.tables[key].required and not reader.errors:
            reader.refuse(key, _("Fill in at least one row."), "required")

    if fields and not report and not reader.errors:
        reader.refuse(fields[0].name, _("The message is empty. Fill in a field."), "required")
    if reader.errors:
        raise ValidationError(reader.errors)
    return report


def default_title(plan: Plan, report: Mapping[str, Any]) -> str:
    """Substance and place, such as "Diesel, Mannheim". Empty for a report that has neither."""
    names = [row["name"] for row in report.get(SUBSTANCES, []) if "name" in row]
    river = plan.rivers.get(report.get("river", ""))
    water = in_language(river.names, plan.languages[0]) if river else report.get("water_name", "")
    km = f"km {write_number(report['km'])}" if "km" in report else ""
    parts = [", ".join(names), report.get("place") or f"{water} {km}"]
    halves = (Truncator(part.strip()).chars(TITLE_LENGTH // 2 - 1, "…") for part in parts)
    return ", ".join(filter(None, halves))


def still_open(version: PlanVersion, kind: str, report: Mapping[str, Any]) -> list[str]:
    """What the plan expects and the report leaves unanswered, by code and label (RH7)."""
    form = form_for(version, kind)
    substances = report.get(SUBSTANCES) or [{}]
    found = []
    for field in form.fields.values():
        if not field.expected or not field.asked_in(kind) or field.list_key in form.tables:
            continue
        label = f"{form.code_of(field)} {translated(version.plan, field.wording)}".lstrip()
        if not field.list_key:
            found += [] if is_answered(report, field.name) else [label]
            continue
        for number, row in enumerate(substances, start=1):
            # Of a substance that has no name yet, only the name is asked for.
            if not is_answered(row, field.name) and ("name" in row or field.name == "name"):
                found.append(f"{label} ({row.get('name', number)})" if substances[1:] else label)
    return found


def _names(fields: Sequence[Field]) -> list[str]:
    return list(dict.fromkeys(name for field in fields for name in field.names))


def _still_valid(plan: Plan, base: Mapping[str, Any], changed: Answers) -> Mapping[str, Any]:
    """A km or a bank does not carry over to another water, nor a km system that is gone."""
    if base.get("km_system") not in plan.main.km_systems:
        base = {key: value for key, value in base.items() if key != "km_system"}
    typed = fold(str(changed.get("river", base.get("river"))))
    if plan.rivers_by_name.get(typed, typed) == base.get("river"):
        return base
    stale = set(PLACE_KEYS) - {"place"}
    return {key: value for key, value in unfold(base).items() if key not in stale}


def _refuse_unknown_keys(
    reader: Reader, given: Answers, known: Collection[str], prefix: str
) -> None:
    for key in [str(key)[:60] for key in given if key not in known][:MAX_UNKNOWN_KEYS_NAMED]:
        if key == NOT_KNOWN:
            message = _("This must be a list of the form's keys.")
        elif close := get_close_matches(key, known, n=1):
            message = _("The form has no such field. Did you mean %(key)s?") % {"key": close[0]}
        else:
            message = _("The form has no such field. It has: %(keys)s.") % {
                "keys": ", ".join(known)
            }
        reader.refuse(prefix + key.encode(errors="replace").decode(), message, "unknown_key")


def _read_fields(
    reader: Reader, fields: Sequence[Field], answers: Answers, kind: str, prefix: str
) -> Answers:
    read: Answers = {}
    not_known = []
    for field in fields:
        value = answers.get(field.name)
        required = field.required and field.asked_in(kind)
        if not required and field.type is not Type.RIVER and reader.means_unknown(value):
            not_known.append(field.name)
        elif field.type in (Type.RIVER, Type.KM) or field.key == "bank":
            continue  # read together, as a place
        elif not is_blank(value):
            read |= reader.read(field, answers, prefix)
        if required and field.name not in read and prefix + field.name not in reader.errors:
            reader.refuse(prefix + field.name, _("This is needed to send."), "required")
    return read | ({NOT_KNOWN: not_known} if not_known else {})


def _read_list(
    reader: Reader, form: Form, key: str, given: Any, earlier: list[Answers], kind: str
) -> list[Answers]:
    """The rows given are the whole list, but each keeps what the report before said of it."""
    table = form.tables.get(key)
    if not table and reader.means_unknown(given):
        given = [{"name": given}]
    if is_blank(given):
        return []
    if not isinstance(given, list) or not all(isinstance(row, Mapping) for row in given):
        reader.refuse(key, _("This must be a list, with keys and values for each entry."))
        return []
    if len(given) > (limit := len(table.rows) if table else MAX_SUBSTANCES):
        reader.refuse(key, _("Give at most %(limit)d entries.") % {"limit": limit}, "too_many")
        return []

    fields, rows = form.fields_of(key), list[Answers]()
    changed = [unfold(row) for row in given]
    for index, before in enumerate(earlier_rows(changed, earlier)):
        prefix = f"{key}.{index}."
        _refuse_unknown_keys(reader, changed[index], sorted({"name", *_names(fields)}), prefix)
        old = {} if before is None else earlier[before]
        answers = lay_over(fields, old, changed[index])
        row = _read_fields(reader, fields, answers, kind, prefix)
        if row and table:
            name = answers.get("name", old.get("name"))
            with reader.noting(prefix + "name"):
                rows.append({"name": _row_name(name, table.rows, rows)} | row)
        elif row:
            rows.append(row)
    return rows


def _row_name(typed: Any, names: Mapping[str, str], taken: Sequence[Answers]) -> str:
    name = read_option(typed, {name: {"": label} for name, label in names.items()})
    if any(row["name"] == name for row in taken):
        raise ValidationError(_("%(name)s is given twice."), params={"name": name}, code="twice")
    return name
