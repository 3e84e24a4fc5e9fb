from dataclasses import dataclass, field
from typing import Any

from alertplan.centres.models import Centre, Person
from messaging.earlier import Earlier
from messaging.mailings import Mailing
from messaging.models import Attachment, Incident, Message
from rivers.models import PlanVersion
from rivers.routing import Route
from rivers.schema.plan import Plan
from rivers.schema.procedure import KindRule
from rivers.vocabulary import Kind


@dataclass(kw_only=True)
class Proposal:
    """A checked message that could be sent now. The review page shows exactly this."""

    version: PlanVersion
    kind: Kind
    sender: Centre
    author: Person | None
    incident: Incident | None
    is_exercise: bool
    title: str
    report: dict[str, Any]
    mailing: Mailing
    follow_up: int = 0
    about: Message | None = None
    in_reply_to: Message | None = None
    relay_of: Message | None = None
    attachments: list[Attachment] = field(default_factory=list)
    relays: list[Mailing] = field(default_factory=list)  # the later hops, in order
    route: Route | None = None
    next_holders: tuple[str, ...] = ()  # whom a partial all-clear hands the alarm to
    earlier: Earlier | None = None

    @property
    def plan(self) -> Plan:
        return self.version.plan

    @property
    def author_name(self) -> str:
        """Whoever sent it by a fallback need not be who enters it."""
        return self.earlier.sent_by if self.earlier else str(self.author or "")

    @property
    def rule(self) -> KindRule:
        return self.plan.procedure.kinds[self.kind]
