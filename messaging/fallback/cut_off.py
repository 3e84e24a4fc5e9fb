"""A centre that cannot reach the pages mails its form. Only its address with its code sends it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind
from alertplan.reading.times import write_moment
from forms_templates.completed import Written, read_stamp
from messaging import attachments, free_text, history, journal
from messaging.fallback import answering, codes, entering, reading, twins
from messaging.fallback.models import Paper
from messaging.fallback.salvage import salvage, with_labels
from messaging.inbound import keeping, machines
from messaging.inbound.mails import Enclosure, Mail
from messaging.inbound.models import Category, Doubt
from messaging.inbound.verdicts import Verdict
from messaging.preparing import prepare
from rivers.plan_store import current_version

# An older date on a form that is mailed now is rather a slip of the pen.
BELIEVED = timedelta(days=7)


@dataclass
class Reading:
    """What can be sent of one mail, and why the rest cannot."""

    centre: Centre
    papers: list[tuple[Paper, list[str]]] = field(default_factory=list)  # with what was salvaged
    problems: list[str] = field(default_factory=list)


def judge(mail: Mail, now: datetime) -> Verdict | None:
    """None for a mail that neither holds a form from a kit nor has its sender's fallback code."""
    if machines.is_auto_reply(mail) or machines.is_from_a_server(mail):
        return None  # it may quote a whole form, code and all
    text = reading.words_of(mail)
    at_address = list(keeping.centres_at(mail.sender))
    proven = [centre for centre in at_address if codes.is_in(text, centre)]
    with translation.override(at_address[0].language if at_address else None):
        found = reading.in_mail(mail)
    forms = [(centre, written) for written in found.forms if (centre := _sender_of(written))]
    named = [centre for centre, __ in forms]
    # Whoever has proved itself comes before whom a form names, who must not get to read its code.
    centre = next(iter([*(each for each in proven if each in named), *proven, *named]), None)
    if centre is None or (found.forms and not forms):
        return None

    if centre not in proven:
        has_code = codes.is_in(text, centre)
        doubt = Doubt.REPORT_WITHOUT_CODE if centre in at_address else Doubt.REPORT_FROM_ELSEWHERE
        # Anybody can send this, so it alerts only now and then. The review list has them all.
        alerts = has_code or not answering.was_alerted_lately(centre, now=now)
        act = partial(answering.alert, centre, doubt, [], now=now) if alerts else None
        return Verdict(Category.REPORT, None, doubt, mail.text, act, centre, tells_itself=alerts)

    with translation.override(centre.language):
        read = _read(centre, forms, found, mail.subject, now)
    return Verdict(
        Category.REPORT,
        doubt=Doubt.REPORT_REFUSED if read.problems else "",
        own_words=mail.text,
        act=partial(_send, read, mail.sender, found.others, now),
        reviewer=centre,
        detail=" ".join(read.problems),
        tells_itself=True,
    )


def _sender_of(written: Written) -> Centre | None:
    """None for a filled confirmation too, which is a reply like any other."""
    try:
        stamp = read_stamp(written)
    except ValidationError:
        return None
    senders = Centre.objects.filter(is_active=True).exclude(kind=CentreKind.SERVICE)
    centre = senders.filter(plan=stamp.plan, code=stamp.sender).first()
    if centre and stamp.form != current_version(centre.plan).plan.procedure.confirmation.form:
        return centre
    return None


def _read(
    centre: Centre,
    forms: list[tuple[Centre, Written]],
    found: reading.Found,
    subject: str,
    now: datetime,
) -> Reading:
    read = Reading(centre, problems=list(found.problems))
    for __, written in forms:
        try:
            read.papers.append(_fit_to_send(written, centre, subject, now))
        except ValidationError as refusal:
            read.problems += refusal.messages
    if not forms and not read.problems:
        read.problems.append(_("It holds no filled form from the kit. A scan has to be typed in."))
    return read


def _fit_to_send(
    written: Written, centre: Centre, subject: str, now: datetime
) -> tuple[Paper, list[str]]:
    by = reading.stand_in(centre)
    paper = reading.paper_of(written, text=subject, by=by, now=now)
    if not paper.kind:
        raise ValidationError(_("Its ticks do not say which kind of message it is."))
    paper.title = paper.title[: free_text.TITLE_LENGTH]
    paper.sent_by = paper.sent_by[: free_text.NAME_LENGTH]
    paper.sent_at_text = write_moment(_believed_time(paper, now), centre.zone)
    sent_at = entering.true_time(paper, now=now)
    salvaged = salvage(paper, by=by, now=sent_at)

    if twins.twin_of(paper, sent_at) is None:
        entering.check_not_overtaken(paper, sent_at)
        submission = entering.submission_of(paper, paper.recipients, by=by, now=sent_at)
        try:
            prepare(submission, by=by, now=sent_at)  # raises now what sending would
        except ValidationError as refusal:
            raise with_labels(refusal, paper) from None
    return paper, salvaged


def _believed_time(paper: Paper, now: datetime) -> datetime:
    with suppress(ValidationError):
        if (stated := entering.true_time(paper, now=now)) > now - BELIEVED:
            return stated
    return now


def _send(read: Reading, address: str, files: list[Enclosure], now: datetime) -> None:
    centre, by = read.centre, reading.stand_in(read.centre)
    for paper, salvaged in read.papers:
        is_new = twins.twin_of(paper, entering.true_time(paper, now=now)) is None
        kept = dict(_attached(files, centre, now)) if is_new else {}
        message, was_here = entering.enter(
            paper, reached={}, also_to=paper.recipients, attachments=kept, by=by, now=now
        )
        if not was_here:
            journal.record(
                journal.Event.MAILED_IN,
                message.incident,
                centre=centre,
                message=message,
                now=now,
                address=address,
            )
        has_it = history.receipts([message]).values_list("centre__code", flat=True)
        gone = message.attachments.values_list("name", "size") if was_here else []
        left_out = [f for f in files if f not in kept.values()]
        answering.receipt(
            message,
            was_here=was_here,
            salvaged=[] if was_here else salvaged,
            left_out=[f.name for f in left_out if (f.name, len(f.content)) not in gone],
            not_sent_to=sorted(set(paper.recipients) - set(has_it)),
            now=now,
        )
    if read.problems:
        answering.alert(centre, Doubt.REPORT_REFUSED, read.problems, now=now)


def _attached(
    files: list[Enclosure], centre: Centre, now: datetime
) -> Iterator[tuple[int, Enclosure]]:
    """As many as fit into a message. The receipt names the rest."""
    room = attachments.MAX_MESSAGE_MB * attachments.MEGABYTE
    for file in files[: attachments.MAX_FILES]:
        if len(file.content) <= room:
            with suppress(ValidationError):
                content = ContentFile(file.content, file.name)
                yield attachments.upload(content, by=reading.stand_in(centre), now=now).pk, file
                room -= len(file.content)
