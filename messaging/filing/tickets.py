"""The signed note in a form that says which draft it fills in.

For a day it also lets that form be saved after its sign-in has expired, so that nothing typed
is lost. It never lets anyone read, attach or send.
"""

from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import Self
from uuid import UUID

from django.core import signing
from django.core.exceptions import BadRequest, PermissionDenied
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from messaging import access
from messaging.filing import drafts
from messaging.filing.models import Draft
from messaging.filing.worksheet import Worksheet

STANDS_IN_FOR = timedelta(days=1)


@dataclass(frozen=True, kw_only=True)
class Ticket:
    draft: str
    page: str
    centre: int
    # How to begin the draft, which is not stored before something is typed.
    kind: str
    incident: int | None
    in_reply_to: int | None
    about: int | None  # the report with which the form was prefilled
    person: int
    proof: str  # ends with a change of password
    issued: float

    @classmethod
    def issue(cls, sheet: Worksheet, page: str) -> str:
        draft = sheet.draft
        ticket = cls(
            draft=str(draft.uuid),
            page=page,
            centre=draft.centre_id,
            kind=draft.kind,
            incident=draft.incident_id,
            in_reply_to=draft.in_reply_to_id,
            about=sheet.about.pk if sheet.about else None,
            person=sheet.person.pk,
            proof=_proof(sheet.person),
            issued=sheet.now.timestamp(),
        )
        return signing.dumps(asdict(ticket), salt=__name__)

    @classmethod
    def read(cls, signed: str) -> Self:
        try:
            return cls(**signing.loads(signed, salt=__name__))
        except signing.BadSignature as error:
            raise BadRequest("The form's ticket is missing or was changed.") from error

    def holder(self, now: datetime) -> Person | None:
        """Who was given the form, while the ticket stands in for their sign-in."""
        if now.timestamp() - self.issued > STANDS_IN_FOR.total_seconds():
            return None
        person = Person.objects.filter(pk=self.person, is_active=True).first()
        return person if person and constant_time_compare(self.proof, _proof(person)) else None

    def worksheet(self, person: Person, now: datetime) -> Worksheet:
        """The draft with the forms as they started on that page."""
        if person.centre_id != self.centre:
            raise PermissionDenied(_("This draft belongs to another centre than yours."))
        uuid = UUID(self.draft)
        if Draft.objects.filter(uuid=uuid).exists():
            draft = drafts.draft_of(person, uuid)
        else:
            draft = drafts.begin(
                self.kind, by=person, now=now, incident=self.incident, in_reply_to=self.in_reply_to
            )
            draft.uuid = uuid
        about = access.message(person, self.about) if self.about else None
        return Worksheet(draft, person, now, about)


def _proof(person: Person) -> str:
    return salted_hmac(__name__, person.get_session_auth_hash(), algorithm="sha256").hexdigest()
