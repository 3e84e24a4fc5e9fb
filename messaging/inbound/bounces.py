"""A mail server or a fax gateway reports what became of a delivery."""

import re
from datetime import datetime
from functools import partial

from django.conf import settings

from alertplan.centres.models import Channel
from messaging.delivery import results
from messaging.delivery.models import Delivery
from messaging.delivery.problems import GiveUp, Problem, TryLater
from messaging.inbound import keeping, machines, threads
from messaging.inbound.machines import Result
from messaging.inbound.mails import Mail
from messaging.inbound.models import Category, Doubt
from messaging.inbound.verdicts import Verdict


def judge(mail: Mail, now: datetime) -> Verdict | None:
    delivery = threads.by_id(mail) or _fax_named(mail, now)
    our_subject = delivery.letter.subject if delivery else ""
    reported = machines.results_in(mail, our_subject=our_subject)
    if not reported and delivery and delivery.channel == Channel.FAX and _is_from_gateway(mail):
        result = machines.fax_result(mail, our_subject=our_subject)
        if result is None:
            return Verdict(Category.AUTO_REPLY, delivery.letter, Doubt.FAX_RESULT, mail.text)
        reported = [result]
    if not reported:
        return None
    named = [address for result in reported for address in result.addresses]
    delivery = delivery or threads.by_content(mail, named, now=now)
    if delivery is None:
        worst, linked = reported[0].category, threads.by_link(mail)
        doubt = Doubt.UNKNOWN_BOUNCE if worst == Category.BOUNCE else ""
        return Verdict(worst, linked.letter if linked else None, doubt, own_words=mail.text)
    # Where a centre's address is a list, the report names its members, and the worst news counts.
    ours = (result for result in reported if delivery.address.lower() in result.addresses)
    result = next(ours, reported[0])
    act = partial(record, delivery, result, now=now)
    return Verdict(result.category, delivery.letter, own_words=result.words, act=act)


def record(delivery: Delivery, result: Result, *, now: datetime) -> None:
    if result.category == Category.BOUNCE:
        problem = Problem.BAD_ADDRESS if result.is_bad_address else Problem.REFUSED
        results.record_failure(delivery, GiveUp(problem, result.words), now=now)
    elif result.category == Category.DELAYED:
        results.record_delay(delivery, TryLater(Problem.DEFERRED, result.words), now=now)
    elif not (result.is_handed_on and delivery.channel == Channel.FAX):
        results.record_delivered(delivery, now=now)


def _fax_named(mail: Mail, now: datetime) -> Delivery | None:
    if not _is_from_gateway(mail):
        return None
    numbers = re.findall(r"\d{8,}", re.sub(r"[ ()/-]", "", f"{mail.subject}\n{mail.text[:3000]}"))
    return threads.by_content(mail, numbers, now=now)


def _is_from_gateway(mail: Mail) -> bool:
    """A gateway that takes faxes at fax.gateway.example may answer from gateway.example."""
    ours, theirs = (a.lower().partition("@")[2] for a in (settings.FAX_GATEWAY, mail.sender))
    is_related = f".{ours}".endswith(f".{theirs}") or theirs.endswith(f".{ours}")
    return bool(ours and theirs) and is_related and not keeping.centres_at(mail.sender).exists()
