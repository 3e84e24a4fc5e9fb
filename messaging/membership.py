"""A plan's own affairs are for its members. A service only hears from its centre."""

from django.http import Http404

from alertplan.centres.models import Person
from alertplan.centres.permissions import takes_part_in_a_plan
from messaging import access
from rivers.plan_store import current_version
from rivers.schema.plan import Plan


def plan_of(person: Person, asked_for: str | None = None) -> Plan:
    """The person's plan. For anyone who is no member, it does not exist."""
    if not takes_part_in_a_plan(person) or asked_for not in (None, access.centre_of(person).plan):
        raise Http404
    return current_version(access.centre_of(person).plan).plan
