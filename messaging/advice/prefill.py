"""What the advice can enter into a draft: the expected arrival, and a gauge's values."""

from dataclasses import dataclass
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.numbers import write_number
from alertplan.reading.times import read_moment, write_moment
from messaging.advice.panel import Advice, advise
from messaging.filing import drafts
from messaging.filing.worksheet import Worksheet
from rivers.vocabulary import Kind

ARRIVAL = "expected_arrival_at"
# The form's field that says where the arrival comes from, and its option for our estimate.
BASIS, OURS = "expected_arrival_basis", "alertplan"
GAUGE_KEYS: tuple[str, ...] = ("gauge", "water_level", "discharge")
# With the time left empty, the estimate moves with the clock. That is no reason to ask again.
CLOSE_ENOUGH = timedelta(minutes=30)


@dataclass(frozen=True)
class Prefill:
    name: str
    inputs: dict[str, str]  # as they would be typed
    is_entered: bool
    is_outdated: bool = False


def advice_on(sheet: Worksheet) -> Advice:
    draft = sheet.draft
    return advise(sheet.version, Kind(draft.kind), sheet.given, centre=draft.centre, now=sheet.now)


def prefills(sheet: Worksheet, advice: Advice) -> dict[str, Prefill]:
    offered = (_arrival(sheet, advice), _gauge(sheet, advice))
    return {prefill.name: prefill for prefill in offered if prefill}


def enter(sheet: Worksheet, name: str) -> None:
    """Put one prefill into the draft, over whatever its fields hold."""
    prefill = prefills(sheet, advice_on(sheet)).get(name) if sheet.draft.is_report else None
    if prefill is None:
        raise ValidationError(_("There is no longer a value to fill in."))
    kept = {
        key: values
        for key, values in sheet.draft.typed.items()
        if key.partition(".")[0] not in prefill.inputs
    }
    typed = kept | {key: [text] if text else [] for key, text in prefill.inputs.items()}
    drafts.save(sheet.draft, {"typed": typed}, by=sheet.person, now=sheet.now)


def _arrival(sheet: Worksheet, advice: Advice) -> Prefill | None:
    """Only on a form that can say whose estimate it is."""
    if advice.border is None or not {ARRIVAL, BASIS} <= sheet.filled_details.fields.keys():
        return None
    zone, front = sheet.draft.centre.zone, advice.border.front
    is_ours = sheet.given[BASIS] == OURS
    try:
        is_close = abs(read_moment(sheet.given[ARRIVAL] or "", zone) - front) <= CLOSE_ENOUGH
    except ValidationError:
        is_close = False
    inputs = {ARRIVAL: write_moment(front, zone), BASIS: OURS}
    return Prefill("arrival", inputs, is_ours and is_close, is_outdated=is_ours and not is_close)


def _gauge(sheet: Worksheet, advice: Advice) -> Prefill | None:
    """All of its fields at once, so that one gauge's name never stands over another's values."""
    answers = advice.gauge.answers if advice.gauge else {}
    texts = {k: v if isinstance(v, str) else write_number(v) for k, v in answers.items()}
    asked = sheet.filled_details.fields
    inputs = {key: texts.get(key, "") for key in GAUGE_KEYS if key in asked}
    if not any(inputs.values()):
        return None
    return Prefill("gauge", inputs, all((sheet.given[k] or "") == v for k, v in inputs.items()))
