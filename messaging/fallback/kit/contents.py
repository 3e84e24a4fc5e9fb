"""What one centre's kit is made from."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from hashlib import sha256
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre
from forms_templates.blanks import Blank, blank, kinds_by_form
from messaging import circulars, headings
from messaging.directory import listing
from messaging.fallback import codes
from messaging.models import Subscription
from messaging.preparing import kinds_of
from rivers.models import PlanVersion
from rivers.plan_store import current_version
from rivers.vocabulary import Kind, Way
from rivers.wording import translated

# A cut-off centre that has no receipt after this long takes the platform to be down.
RECEIPT_MINUTES = 5


@dataclass(frozen=True)
class Contents:
    centre: Centre
    issued_at: datetime

    @cached_property
    def version(self) -> PlanVersion:
        return current_version(self.centre.plan)

    @cached_property
    def code(self) -> str:
        return codes.kit_of(self.centre).code

    @cached_property
    def kinds(self) -> list[Kind]:
        return kinds_of(self.centre, self.version.plan)

    @cached_property
    def members(self) -> list[Centre]:
        return list(circulars.members(self.centre.plan).prefetch_related("contacts"))

    @cached_property
    def services(self) -> list[Centre]:
        """The centre's distribution list, which it has to tell itself."""
        served = Subscription.objects.filter(is_active=True, service__parent=self.centre)
        services = Centre.objects.filter(pk__in=served.values("service"), is_active=True)
        return list(services.prefetch_related("contacts"))

    @cached_property
    def blanks(self) -> list[Blank]:
        """Each form that the centre sends, and the confirmation: live, and then as an exercise."""
        forms = [
            kinds for kinds in kinds_by_form(self.version).values() if {*kinds} & {*self.kinds}
        ]
        sender, zone = headings.party(self.centre), self.centre.zone
        return [
            blank(self.version, kinds, sender=sender, zone=zone, is_exercise=is_exercise)
            for is_exercise in (False, True)
            for kinds in (*forms, ())
        ]

    @property
    def digest(self) -> str:
        """Changes whenever the kit would, apart from its date."""
        contacts = [(c.name, listing.as_lines(c)) for c in (*self.members, *self.services)]
        parts = [self.version.digest, self.code, contacts, settings.REPLY_ADDRESS]
        return sha256(repr(parts).encode()).hexdigest()

    @property
    def context(self) -> dict[str, Any]:
        """For the wall sheet and the offline page alike."""
        plan = self.version.plan
        ways = {
            Way.EMAIL: _("Send the form by e-mail."),
            Way.FAX: _("Send the form by fax."),
            Way.TELEPHONE: _("Ring, and read the form out."),
            Way.MMS: _("Send a photo of the form by MMS."),
        }
        return {
            "kit": self,
            "centre": self.centre,
            "plan": plan,
            "steps": [(ways[step.by], translated(plan, step.note)) for step in plan.fallback.steps],
            "others": [member for member in self.members if member != self.centre],
            "mailbox": settings.REPLY_ADDRESS,
            "receipt_minutes": RECEIPT_MINUTES,
        }
