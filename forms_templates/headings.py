"""What a form says about its message, as opposed to the incident: who, to whom, when."""

from dataclasses import dataclass
from datetime import datetime, tzinfo

from alertplan.reading.phones import write_phone
from forms_templates.schema import Fact, Mark
from forms_templates.writing import write_part
from rivers.vocabulary import REPORTS


@dataclass(frozen=True)
class Party:
    code: str
    name: str
    person: str = ""
    phone: str = ""
    fax: str = ""

    def __str__(self) -> str:
        return self.name if self.code in self.name.split() else f"{self.code} {self.name}".strip()


@dataclass(frozen=True)
class Heading:
    kind: str
    exercise: bool
    reference: str
    title: str
    sender: Party
    sent_at: datetime
    zone: tzinfo
    to: tuple[str, ...] = ()
    copy: tuple[str, ...] = ()
    follow_up: int = 0  # 0 is the first report
    attachments: tuple[str, ...] = ()
    relayed_from: Party | None = None

    @property
    def facts(self) -> dict[Fact, str]:
        return {
            Fact.REFERENCE: self.reference,
            Fact.TITLE: self.title,
            Fact.SENDER: str(self.sender),
            Fact.PERSON: self.sender.person,
            Fact.PHONE: write_phone(self.sender.phone),
            Fact.FAX: write_phone(self.sender.fax),
            Fact.DATE: write_part(self.sent_at, self.zone, "date"),
            Fact.TIME: write_part(self.sent_at, self.zone, "time"),
            Fact.TO: ", ".join(self.to),
            Fact.COPY: ", ".join(self.copy),
            Fact.FOLLOW_UP_NUMBER: str(self.follow_up or ""),
            Fact.ATTACHMENTS: ", ".join(self.attachments),
            Fact.RELAYED_FROM: str(self.relayed_from or ""),
        }

    @property
    def marks(self) -> set[str]:
        """What ticks the form's boxes. Whatever is not a first report is a follow-up."""
        first = self.kind in REPORTS and not self.follow_up
        exercise = [Mark.EXERCISE] if self.exercise else []
        return {self.kind, Mark.FIRST if first else Mark.FOLLOW_UP, *exercise}
