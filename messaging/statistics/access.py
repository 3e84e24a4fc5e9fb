"""The figures are for all members of a plan. A filed incident is named only to its parties."""

from django.db.models import Q, QuerySet

from alertplan.centres.models import Person
from messaging import access
from messaging.membership import plan_of
from messaging.statistics.models import Case


def readable(person: Person, cases: QuerySet[Case]) -> QuerySet[Case]:
    of_the_plan = cases.filter(plan_id=plan_of(person).id)
    if access.oversees(person):
        return of_the_plan
    return of_the_plan.filter(Q(incident=None) | Q(incident__in=access.incidents(person)))
