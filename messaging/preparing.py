"""From what was handed in to what would be sent: every check, and no write."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind, Person
from forms_templates.cleaning import clean_report, default_title
from messaging import access, all_clear, attachments, audiences, free_text, history, searches
from messaging.mailings import Mailing
from messaging.models import Incident, Message
from messaging.proposals import Proposal
from messaging.submissions import Submission
from rivers.plan_store import current_version
from rivers.schema.plan import Plan
from rivers.vocabulary import REPORTS, Kind

TALK = frozenset({Kind.NOTE, Kind.REPLY, Kind.INFORMAL})
_MAY_SEND: dict[str, frozenset[Kind]] = {
    CentreKind.CENTRE: frozenset(Kind),
    CentreKind.INSTITUTE: frozenset({Kind.MODEL_RESULTS}),
    CentreKind.SECRETARIAT: TALK,
    CentreKind.OBSERVER: TALK,
}


def kinds_of(centre: Centre, plan: Plan) -> list[Kind]:
    """The plan's kinds of message that this kind of organisation sends."""
    return [kind for kind in plan.procedure.kinds if kind in _MAY_SEND.get(centre.kind, ())]


def prepare(submission: Submission, *, by: Person, now: datetime) -> Proposal:
    """Raises ValidationError with the field and the cause, or Http404."""
    sender = access.centre_of(by)
    if submission.sender not in ("", sender.code):
        refusal = _("You act for %(own)s, and cannot send in the name of %(other)s.")
        raise ValidationError({"sender": refusal % {"own": sender, "other": submission.sender}})
    version = current_version(sender.plan)
    plan = version.plan
    kind = _kind(submission.kind, sender, plan)
    incident, in_reply_to = context_of(submission, by)
    check_state(kind, incident, sender, plan)

    about = history.current_report(incident, by) if incident else None
    earlier = about.report if about else None
    report = clean_report(
        version,
        kind,
        submission.report,
        sender=sender.code,
        zone=sender.zone,
        now=now,
        base=earlier if kind in REPORTS else None,
        about=earlier,
    )
    title = free_text.line(submission.title, field="title", limit=free_text.TITLE_LENGTH)
    if not title and incident:
        title = incident.title
    elif not title:
        title = (
            default_title(plan, report) if kind in REPORTS else _opening_words(report["remarks"])
        )

    proposal = Proposal(
        version=version,
        kind=kind,
        sender=sender,
        author=by if by.pk else None,  # a centre's mail comes from no account
        incident=incident,
        is_exercise=_is_exercise(submission.exercise, incident),
        title=" ".join(title.split())[: free_text.TITLE_LENGTH],
        report=report,
        mailing=Mailing(sender.code),
        follow_up=_follow_up(incident, sender, plan) if incident and kind in REPORTS else 0,
        about=about,
        in_reply_to=in_reply_to,
        attachments=attachments.chosen(submission.attachments, sender),
    )
    if incident and kind == Kind.ALL_CLEAR:
        all_clear.check(proposal, incident, scenario_asks=submission.scenario_has_all_clear)
    audiences.address(proposal, also_to=submission.also_to)
    return proposal


def context_of(submission: Submission, by: Person) -> tuple[Incident | None, Message | None]:
    """The incident that a submission continues, and the message that it answers."""
    if submission.in_reply_to is None:
        if submission.incident is None:
            return None, None
        return access.incident(by, submission.incident), None
    answered = access.message(by, submission.in_reply_to)
    if submission.incident not in (None, answered.incident_id):
        raise ValidationError({"in_reply_to": _("That message belongs to another incident.")})
    return answered.incident, answered


def check_state(kind: Kind, incident: Incident | None, sender: Centre, plan: Plan) -> None:
    """Refuse a kind that the incident's state does not allow, whatever its form would say."""
    if incident is None:
        if kind not in REPORTS and kind != Kind.INFORMAL:
            refusal = _("This kind of message (%s) belongs to an incident. Name the incident.")
            raise ValidationError({"incident": refusal % kind.label})
        return
    if incident.is_informal and kind != Kind.INFORMAL:
        raise ValidationError(
            {"incident": _("This exchange is informal. To raise an alert, file a new report.")}
        )
    if not incident.is_open and kind not in TALK | {Kind.SEARCH_REPLY, Kind.SEARCH_END}:
        refusal = _("This incident is closed: %s. If there is new danger, file a new report.")
        raise ValidationError({"incident": refusal % incident.get_ending_display()})
    if kind == Kind.ALL_CLEAR:
        all_clear.check_holder(incident, sender)
    searches.check(kind, incident, sender)


def _kind(typed: str, sender: Centre, plan: Plan) -> Kind:
    allowed = kinds_of(sender, plan)
    if typed in allowed:
        return Kind(typed)
    if typed in plan.procedure.kinds:
        refusal = _("%(sender)s does not send “%(kind)s”. It may send: %(allowed)s.")
    else:
        refusal = _("“%(kind)s” is no kind of message in this plan. Choose one of: %(allowed)s.")
    words = {"sender": sender, "kind": typed[:40], "allowed": ", ".join(allowed) or _("nothing")}
    raise ValidationError({"kind": refusal % words})


def _is_exercise(switch: bool | None, incident: Incident | None) -> bool:
    if incident is None:
        return bool(switch)
    if switch in (None, incident.is_exercise):
        return incident.is_exercise
    if incident.is_exercise:
        refusal = _("This incident is an exercise. For a real pollution, file a new report.")
    else:
        refusal = _("This incident is real. For an exercise, file a new report.")
    raise ValidationError({"exercise": refusal})


def _follow_up(incident: Incident, sender: Centre, plan: Plan) -> int:
    reports = history.originals(incident, REPORTS)
    return (reports.filter(sender=sender) if plan.procedure.report_per_centre else reports).count()


def _opening_words(text: str) -> str:
    words = text.split()
    return " ".join(words[:10]) + (" …" if len(words) > 10 else "")
