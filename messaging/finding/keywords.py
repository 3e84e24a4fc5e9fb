"""Messages are indexed by the tally or by the next search, so no alarm waits for it."""

import unicodedata
from collections.abc import Iterable, Iterator

from django.db.models import QuerySet

from alertplan.reading.names import fold
from messaging.finding.models import Keywords
from messaging.models import Message

BATCH = 500
SUBSTANCE_KEYS = ("name", "cas", "un_number")
# Times, units and the like would match nearly every short word.
_UNTELLING = ("_at", "unit", "_qualifier", "_basis", "not_known", "km_system")
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def terms(text: str) -> list[str]:
    """The words of a text, without case, accents or punctuation."""
    return list(dict.fromkeys(filter(None, map(fold, text.split()))))


def catch_up(messages: QuerySet[Message]) -> None:
    missing = list(messages.filter(keywords=None).values_list("pk", flat=True))
    for start in range(0, len(missing), BATCH):
        batch = (
            Message.objects.filter(pk__in=missing[start : start + BATCH])
            .select_related("incident", "sender")
            .prefetch_related("plan_version")
        )
        # Two people may search at once.
        Keywords.objects.bulk_create([_keywords(m) for m in batch], ignore_conflicts=True)


def _keywords(message: Message) -> Keywords:
    report = message.report
    river = message.plan.rivers.get(report.get("river"))
    names = river.names.values() if river else ()
    substances = report.get("substances", [])
    return Keywords(
        message=message,
        words=_folded(
            [str(message.incident), message.title, str(message.sender), *names, *_values(report)]
        ),
        substances=_folded(str(row.get(key, "")) for row in substances for key in SUBSTANCE_KEYS),
        river=report.get("river", ""),
    )


def _values(answer: object) -> Iterator[str]:
    if isinstance(answer, dict):
        yield from _values([value for key, value in answer.items() if not key.endswith(_UNTELLING)])
    elif isinstance(answer, list):
        for item in answer:
            yield from _values(item)
    elif not isinstance(answer, bool):
        yield str(answer)


def _folded(texts: Iterable[str]) -> str:
    """Köln is found as "koln" and as "koeln"."""
    text = unicodedata.normalize("NFC", " ".join(texts)).lower()
    return " ".join(terms(f"{text} {text.translate(_SPELT_OUT)}"))
