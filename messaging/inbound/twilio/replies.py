"""An SMS that comes in. It confirms only if it is the code, from a number of that centre."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Channel
from alertplan.reading.phones import write_phone
from messaging import confirmations, wording
from messaging.delivery import short_text
from messaging.inbound import keeping, threads
from messaging.inbound.mails import storable
from messaging.inbound.models import Arrival, Doubt
from messaging.models import Recipient, Via

# What may stand beside the code. Any other word could be a "not", or a telephone quoting us.
ASSENT = frozenset({"OK", "YES", "JA", "OUI", "ANO", "ÁNO", "IGEN", "DA", "ДА", "ТАК", "ОК"})
CODE_ALONE = re.compile(r"[\w\s.,!]*")
# On a Cyrillic keyboard, the letters that look like those of a code.
LOOKALIKES = str.maketrans("СНКМРТХ", "CHKMPTX")
# A telephone that answers everything by itself must not keep us answering.
HINT_PAUSE = timedelta(minutes=10)


@transaction.atomic
def receive(text: str, *, sender: str, sid: str, pictures: Sequence[str], now: datetime) -> str:
    """Confirm, or keep it for review. Returns the SMS to answer with, or ""."""
    text = storable(text)
    words = set(re.findall(r"\w+", unicodedata.normalize("NFKC", text).upper())) - ASSENT
    codes = {word.translate(LOOKALIKES) for word in words}
    live = threads.with_live_code(now)
    named = live.filter(code__in=codes)
    theirs = live.filter(centre__in=keeping.centres_at(sender))
    meant = theirs.filter(code__in=codes).last()

    if meant and len(codes) == 1 and CODE_ALONE.fullmatch(text) and not pictures:
        confirmations.confirm_for(meant, via=Via.SMS, name=write_phone(sender), now=now)
        with translation.override(meant.centre.language):
            return _answer(meant, _("Thank you. You have confirmed %s."))

    was_hinted = Arrival.objects.filter(sender=sender, received_at__gt=now - HINT_PAUSE).exists()
    about = meant or named.last() or theirs.filter(letters__deliveries__address=sender).last()
    keeping.keep_for_review(
        "\n".join([text, *pictures]),
        channel=Channel.SMS,
        sender=sender,
        key=sid,
        recipient=about,
        doubt=_doubt(meant, named, about),
        now=now,
    )
    if was_hinted or about is None or not about.is_awaited or not theirs.contains(about):
        return ""
    with translation.override(about.centre.language):
        return _answer(about, _("%s is NOT confirmed yet. Reply with its code alone."))


def _doubt(meant: Recipient | None, named: QuerySet[Recipient], about: Recipient | None) -> Doubt:
    if meant:
        return Doubt.UNCLEAR
    if named.exists():
        return Doubt.OTHER_ADDRESS
    return Doubt.NO_CODE if about else Doubt.UNRELATED


def _answer(recipient: Recipient, sentence: str) -> str:
    incident = recipient.message.incident
    mark = wording.exercise_mark(incident.plan, incident)
    return short_text.for_sms(wording.lines(mark, sentence % incident.reference), [])
