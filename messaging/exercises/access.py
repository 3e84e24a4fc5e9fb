"""Who knows of an exercise. An unannounced one stays a secret until it reaches a centre."""

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import require
from messaging import access
from messaging.exercises.models import Exercise, State
from messaging.membership import plan_of


def exercises(person: Person) -> QuerySet[Exercise]:
    of_the_plan = Exercise.objects.filter(plan_id=plan_of(person).id).select_related("starter")
    if access.oversees(person):
        return of_the_plan
    public = Q(is_announced=True) | Q(state=State.EVALUATED)
    ours = Q(starter=person.centre, started_at__isnull=False)
    return of_the_plan.filter(public | ours | Q(incident__in=access.incidents(person)))


def exercise(person: Person, pk: int) -> Exercise:
    return get_object_or_404(exercises(person), pk=pk)


def knows_the_scenario(person: Person, exercise: Exercise) -> bool:
    is_starter = exercise.starter_id == person.centre_id and exercise.started_at is not None
    return is_starter or knows_the_results(person, exercise)


def knows_the_results(person: Person, exercise: Exercise) -> bool:
    return access.oversees(person) or exercise.state == State.EVALUATED


def require_secretariat(person: Person) -> None:
    require(person.is_secretariat, _("Only the secretariat runs exercises."))
