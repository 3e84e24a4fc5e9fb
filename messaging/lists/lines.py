"""A distribution list in words."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from alertplan.centres.contacts import is_reached
from alertplan.centres.models import Centre, Contact
from alertplan.reading.numbers import write_number
from messaging.distribution import OWN_UNITS
from messaging.lists.subscriptions import plan_of, services_of
from messaging.models import Subscription
from rivers.places import km_unit
from rivers.schema.plan import Plan
from rivers.vocabulary import Kind
from rivers.wording import in_language


@dataclass(frozen=True)
class Line:
    plan: Plan
    service: Centre
    subscription: Subscription | None  # None: the plan names it, and it is not on the list

    @property
    def is_on(self) -> bool:
        return self.subscription is not None and self.subscription.is_active

    @property
    def is_reached(self) -> bool:
        return is_reached(self.service)

    @property
    def contacts(self) -> list[Contact]:
        active = (contact for contact in self.service.contacts.all() if contact.is_active)
        return sorted(active, key=lambda contact: contact.precedence)

    @property
    def gets_exercises(self) -> bool:
        terms = self.subscription
        return terms is not None and (terms.gets_exercises or terms.unit in OWN_UNITS)

    @property
    def kinds(self) -> str:
        kinds = self.subscription.kinds if self.subscription else []
        return ", ".join(str(Kind(kind).label) for kind in kinds) or _("every kind")

    @property
    def stretch(self) -> str:
        terms = self.subscription
        top, end = (self._km(terms.from_km), self._km(terms.to_km)) if terms else ("", "")
        if top and end:
            return _("from %(top)s to %(end)s") % {"top": top, "end": end}
        if top:
            return _("from %s downstream") % top
        return _("down to %s") % end if end else _("the whole river")

    def _km(self, km: float | None) -> str:
        if km is None or self.subscription is None:
            return ""
        unit = km_unit(self.plan, km, self.subscription.km_system or None)
        return f"{in_language(unit)}\N{NO-BREAK SPACE}{write_number(km)}"


def lines_of(centre: Centre) -> list[Line]:
    """Those that are switched on come first."""
    plan = plan_of(centre)
    services = services_of(centre).select_related("subscription").prefetch_related("contacts")
    lines = [Line(plan, service, getattr(service, "subscription", None)) for service in services]
    return sorted(lines, key=lambda line: (not line.is_on, line.service.name.casefold()))
