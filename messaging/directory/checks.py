"""The yearly check: each centre is asked whether its contacts are right, until it answers."""

from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Min, QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import CentreKind, Change, Person
from alertplan.centres.permissions import require
from messaging import access, circulars, free_text
from messaging.delivery import outbox
from messaging.directory import listing
from messaging.directory.models import Question, Round

EVERY = timedelta(days=365)
ASK_AGAIN_AFTER = timedelta(days=14)
MOST_TIMES_ASKED = 4
LINK_LIFE = timedelta(days=180)


def latest(plan: str) -> Round | None:
    return Round.objects.filter(plan_id=plan).last()


def next_due(plan: str) -> datetime | None:
    """A year after the last check, or else after the plan got its first contact."""
    if last := latest(plan):
        return last.started_at + EVERY
    logged = Change.objects.filter(centre__plan=plan, contact__isnull=False)
    first: datetime | None = logged.aggregate(first=Min("happened_at"))["first"]
    return first and first + EVERY


def start(*, by: Person, now: datetime) -> None:
    require(by.is_secretariat, _("Only the secretariat starts the check."))
    plan = access.centre_of(by).plan
    last = latest(plan)
    if last and now - last.started_at < timedelta(days=1):
        raise ValidationError(_("A check was started less than a day ago."))
    _begin(plan, after=last, started_by=str(by), now=now)


def start_if_due(plan: str, *, now: datetime) -> None:
    last, due_at = latest(plan), next_due(plan)
    if due_at and due_at <= now:
        _begin(plan, after=last, started_by="", now=now)


def due(now: datetime) -> QuerySet[Question]:
    return Question.objects.filter(ask_at__lte=now, centre__is_active=True)


@transaction.atomic
def ask(question: Question, *, now: datetime) -> None:
    times = question.times_asked + 1
    again_at = now + ASK_AGAIN_AFTER if times < MOST_TIMES_ASKED else None
    if not due(now).filter(pk=question.pk).update(ask_at=again_at, times_asked=times):
        return
    centre = question.centre
    with translation.override(centre.language):
        circulars.tell(
            centre,
            "contact_check",
            _("Are the contacts of %s right?") % centre.code,
            [_("In an alarm, we would reach you by:"), *listing.as_lines(centre)],
            _("Please check each of them, and answer on this page. You need not sign in."),
            path=reverse("contact_check_answer", args=[question.token]),
            topic=_topic(question),
            now=now,
        )


def question_by_link(token: str, *, now: datetime) -> Question:
    live = Question.objects.filter(round__started_at__gt=now - LINK_LIFE)
    return get_object_or_404(live.select_related("centre"), token=token)


@transaction.atomic
def answer(question: Question, *, name: str, correction: str = "", now: datetime) -> None:
    """For callers that know the question by its link. A link changes no contact."""
    name = free_text.line(name, field="name", limit=free_text.NAME_LENGTH, required=True)
    correction = free_text.text(correction, field="correction")
    unanswered = Question.objects.filter(pk=question.pk, answered_at=None)
    if not unanswered.update(answered_at=now, answered_by=name, correction=correction, ask_at=None):
        raise ValidationError(_("This has been answered. For more, write to the secretariat."))
    outbox.withdraw(_topic(question))
    if correction:
        _tell_secretariat(question, correction, now)


@transaction.atomic
def _begin(plan: str, *, after: Round | None, started_by: str, now: datetime) -> None:
    new, is_new = Round.objects.get_or_create(
        plan_id=plan,
        number=after.number + 1 if after else 1,
        defaults={"started_at": now, "started_by": started_by},
    )
    if is_new:
        Question.objects.filter(round__plan_id=plan).update(ask_at=None)
        for centre in circulars.members(plan):
            ask(new.questions.create(centre=centre, ask_at=now), now=now)


def _tell_secretariat(question: Question, correction: str, now: datetime) -> None:
    centre = question.centre
    for to in circulars.members(centre.plan).filter(kind=CentreKind.SECRETARIAT):
        with translation.override(to.language):
            circulars.tell(
                to,
                "contact_correction",
                _("%s says that its contacts are wrong") % centre.code,
                correction,
                _("Nothing has been changed. Please make sure of it, and correct them here:"),
                path=reverse("centre_contacts", args=[centre.plan, centre.code]),
                now=now,
            )


def _topic(question: Question) -> str:
    return f"contact-check:{question.pk}"
