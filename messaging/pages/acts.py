"""The acts that an incident's page offers. The actions decide; this only asks them beforehand."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from alertplan.centres.models import Centre, Person
from messaging import access, ending, history, holdings, preparing, transfers
from messaging.models import AWAITED, Basis, Incident, Inquiry, Message
from messaging.pages.duties import Duties
from rivers.vocabulary import REPORTS, WARNINGS, Kind

# In the order in which they are offered. A reply is offered beside the message that it answers.
SENDING = {
    Kind.ALL_CLEAR: gettext_lazy("Give the all-clear"),
    Kind.SEARCH_END: gettext_lazy("End the search"),
    Kind.WARNING: gettext_lazy("Send a warning"),
    Kind.NOTE: gettext_lazy("Send a note or a question"),
    Kind.INFORMAL: gettext_lazy("Send an informal message"),
    Kind.SEARCH_REPLY: gettext_lazy("Answer the search"),
    Kind.INFORMATION: gettext_lazy("Send an information"),
    Kind.SEARCH: gettext_lazy("Search for the source"),
    Kind.SEARCH_AND_WARNING: gettext_lazy("Warn, and search for the source"),
    Kind.THRESHOLD: gettext_lazy("Report an exceeded threshold"),
    Kind.MODEL_RESULTS: gettext_lazy("Send model results"),
}
RARE = frozenset(REPORTS - {Kind.WARNING} | {Kind.SEARCH_REPLY, Kind.MODEL_RESULTS})


@dataclass(frozen=True)
class Act:
    label: StrOrPromise
    url: str
    is_rare: bool = False


@dataclass(frozen=True)
class Choice:
    main: Act | None
    others: list[Act]
    rare: list[Act]


def choice_of(incident: Incident, person: Person, duties: Duties, report: Message | None) -> Choice:
    """`report` is the latest that the person has."""
    centre = access.centre_of(person)
    acts = _sending(incident, centre, report) | _ending(incident, person)
    if duties.to_answer and (onward := pass_up_url(duties.to_answer[0])):
        acts[Kind.SEARCH] = Act(_("Ask further upstream"), onward)
    if duties.to_answer:
        acts.pop(Kind.SEARCH_REPLY, None)  # its card offers it, as an answer to that very search
    main = _owed(duties) or next((acts[n] for n in _likely(incident, centre) if n in acts), None)
    rest = [act for act in acts.values() if main is None or act.url != main.url]
    return Choice(main, [a for a in rest if not a.is_rare], [a for a in rest if a.is_rare])


def answer_url(inquiry: Inquiry) -> str:
    rule = inquiry.question.plan.procedure.search
    assert rule  # a plan that offers a search says how it is answered
    return _continue(inquiry.incident_id, rule.answered_by[0], inquiry.question)


def pass_up_url(inquiry: Inquiry) -> str:
    """Empty unless the plan counts a search of one's own as an answer."""
    rule = inquiry.question.plan.procedure.search
    is_answer = rule is not None and Kind.SEARCH in rule.answered_by
    return _continue(inquiry.incident_id, Kind.SEARCH) if is_answer else ""


def reply_kind(incident: Incident, centre: Centre) -> Kind | None:
    """The kind of message by which this centre answers another in a thread."""
    return next(_possible((Kind.REPLY, Kind.INFORMAL), incident, centre), None)


def reply_url(message: Message, kind: Kind) -> str:
    return _continue(message.incident_id, kind, message)


def _owed(duties: Duties) -> Act | None:
    if duties.to_confirm:
        return Act(_("Read and confirm"), duties.to_confirm[0].message.get_absolute_url())
    if duties.to_decide:
        incident = duties.to_decide[0].holding.incident
        return Act(_("Accept or decline"), reverse("answer-transfer", args=[incident.pk]))
    if duties.to_continue:
        return Act(_("Warn the centres below"), _continue(duties.to_continue[0].pk, Kind.WARNING))
    if duties.to_answer:
        return Act(SENDING[Kind.SEARCH_REPLY], answer_url(duties.to_answer[0]))
    return None


def _likely(incident: Incident, centre: Centre) -> list[str]:
    """The names of the acts that usually come next, the likeliest first."""
    holding = holdings.of(incident, centre)
    if holding is None:
        is_institute = preparing.kinds_of(centre, incident.plan) == [Kind.MODEL_RESULTS]
        return [Kind.MODEL_RESULTS] if is_institute else [Kind.SEARCH_END]
    if holding.basis == Basis.REPORT:
        return [Kind.SEARCH_END, "follow_up"]
    procedure = incident.plan.procedure
    if holding.basis == Basis.HANDED and procedure.ending.may_stand_down:
        return [Kind.WARNING, "follow_up"]
    # While its own warning is still unconfirmed, the alarm is too young for an all-clear.
    own = history.originals(incident, WARNINGS).filter(sender=centre)
    young = ["follow_up"] if history.receipts(own).filter(AWAITED).exists() else []
    return [*young, "close", Kind.ALL_CLEAR]


def _sending(incident: Incident, centre: Centre, current: Message | None) -> dict[str, Act]:
    acts: dict[str, Act] = {
        kind: Act(SENDING[kind], _continue(incident.pk, kind), kind in RARE)
        for kind in _possible(SENDING, incident, centre)
    }
    if Kind.ALL_CLEAR in acts and not (
        incident.plan.procedure.ending.all_clear_ends_any_report
        or history.originals(incident, WARNINGS).exists()
    ):
        acts[Kind.ALL_CLEAR] = replace(acts[Kind.ALL_CLEAR], label=_("Take back as sent in error"))
    if current and current.original.sender == centre and current.kind in acts:
        return {"follow_up": Act(_("Send a follow-up"), acts.pop(current.kind).url)} | acts
    return acts


def _ending(incident: Incident, person: Person) -> dict[str, Act]:
    centre, acts = access.centre_of(person), {}

    def offer(name: str, label: str) -> None:
        acts[name] = Act(label, reverse(name, args=[incident.pk]))

    if _allows(ending.check_standing_down, incident, centre):
        offer("stand-down", _("Nothing will cross our border"))
    if transfers.open_offers(incident).filter(holding__centre=centre).exists():
        offer("withdraw-transfer", _("Withdraw the request to take over"))
    elif holdings.of(incident, centre) and transfers.candidates(incident, centre):
        offer("transfer", _("Ask another centre to take over"))
    if _allows(ending.check_closing, incident, person):
        offer("close", _("Close the exercise") if incident.is_exercise else _("Close the incident"))
    return acts


def _possible(kinds: Iterable[Kind], incident: Incident, centre: Centre) -> Iterator[Kind]:
    plan = incident.plan
    own = preparing.kinds_of(centre, plan)
    for kind in kinds:
        if kind in own and _allows(preparing.check_state, kind, incident, centre, plan):
            yield kind


def _allows(check: Callable[..., None], *arguments: Any) -> bool:
    try:
        check(*arguments)
    except ValidationError:
        return False
    return True


def _continue(incident_id: int, kind: Kind, answered: Message | None = None) -> str:
    url = reverse("continue", args=[incident_id, kind.value])
    return f"{url}?in_reply_to={answered.pk}" if answered else url
