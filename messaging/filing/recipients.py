"""The recipients as a page lists them, and the button that names them."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from alertplan.centres.models import Centre
from messaging.dispatch import must_answer, must_confirm
from messaging.mailings import Mailing
from messaging.proposals import Proposal
from rivers.reasons import Reason
from rivers.routing import Route
from rivers.schema.plan import Plan
from rivers.vocabulary import Kind

ACTS = {
    Kind.WARNING: gettext_lazy("Send warning to %s"),
    Kind.INFORMATION: gettext_lazy("Send information to %s"),
    Kind.SEARCH: gettext_lazy("Send search to %s"),
    Kind.SEARCH_AND_WARNING: gettext_lazy("Send search and warning to %s"),
    Kind.THRESHOLD: gettext_lazy("Send threshold message to %s"),
    Kind.MODEL_RESULTS: gettext_lazy("Send model results to %s"),
    Kind.SEARCH_REPLY: gettext_lazy("Send answer to %s"),
    Kind.SEARCH_END: gettext_lazy("Send end of the search to %s"),
    Kind.ALL_CLEAR: gettext_lazy("Send all-clear to %s"),
    Kind.NOTE: gettext_lazy("Send note to %s"),
    Kind.REPLY: gettext_lazy("Send reply to %s"),
    Kind.INFORMAL: gettext_lazy("Send informal message to %s"),
}


@dataclass(frozen=True)
class Row:
    centre: Centre
    reason: Reason
    is_copy: bool = False
    must_confirm: bool = False
    must_answer: bool = False

    @property
    def is_reachable(self) -> bool:
        return any(contact.is_active for contact in self.centre.contacts.all())


class Directory:
    """A plan's centres by their codes, read once for a page."""

    def __init__(self, plan: Plan) -> None:
        found = Centre.objects.filter(plan=plan.id).prefetch_related("contacts")
        self.centres = {centre.code: centre for centre in found}

    def of_mailing(self, proposal: Proposal, mailing: Mailing) -> list[Row]:
        rows = [
            Row(
                self.centres[code],
                addressee.reason,
                is_copy=code in mailing.copy,
                must_confirm=must_confirm(proposal, addressee),
                must_answer=must_answer(proposal, addressee),
            )
            for code, addressee in mailing.addressees.items()
        ]
        return sorted(rows, key=lambda row: row.is_copy)

    def of_route(self, route: Route, codes: tuple[str, ...]) -> list[Row]:
        return [Row(self.centres[c], route.reasons[c], is_copy=c in route.copy) for c in codes]


def name_the_act(proposal: Proposal) -> str:
    codes = ", ".join(proposal.mailing.to or proposal.mailing.copy) or _("nobody")
    act = str(ACTS[proposal.kind]) % codes
    return _("Exercise: %s") % act if proposal.is_exercise else act
