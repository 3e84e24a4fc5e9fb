"""The figures are for all members of a plan. A filed incident is named only to its parties."""

from django.db.models import Q, QuerySet
from django.http import Http404

from alertplan.centres.models import Person
from alertplan.centres.permissions import takes_part_in_a_plan
from messaging import access
from messaging.statistics.models import Case
from rivers.plan_store import current_version
from rivers.schema.plan import Plan


def plan_of(person: Person, asked_for: str | None = None) -> Plan:
    if not takes_part_in_a_plan(person) or asked_for not in (None, access.centre_of(person).plan):
        raise Http404
    return current_version(access.centre_of(person).plan).plan


def readable(person: Person, cases: QuerySet[Case]) -> QuerySet[Case]:
    of_the_plan = cases.filter(plan_id=plan_of(person).id)
    if access.oversees(person):
        return of_the_plan
    return of_the_plan.filter(Q(incident=None) | Q(incident__in=access.incidents(person)))
