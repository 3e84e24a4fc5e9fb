from itertools import groupby
from typing import NamedTuple

from django import template
from django.db.models import Count

from alertplan.centres.models import Centre, CentreKind
from demo import accounts
from messaging.models import AWAITED, Recipient
from rivers.places import river_name
from rivers.plan_store import current_version

register = template.Library()
register.simple_tag(accounts.storm_offices)


class Door(NamedTuple):
    centre: Centre
    unconfirmed: int


class River(NamedTuple):
    name: str
    plan_name: str
    centres: list[Door]  # the alert centres and the secretariat
    others: list[Door]


@register.simple_tag
def rivers_to_step_into() -> list[River]:
    awaited = Recipient.objects.filter(AWAITED).order_by()
    unconfirmed = dict(awaited.values_list("centre").annotate(Count("id")))
    rivers = []
    for slug, centres in groupby(accounts.centres().order_by("-plan", "position", "id"), _plan):
        plan = current_version(slug).plan
        river = River(river_name(plan, plan.main_river), plan.name, [], [])
        for centre in centres:
            is_main = centre.kind in (CentreKind.CENTRE, CentreKind.SECRETARIAT)
            doors = river.centres if is_main else river.others
            doors.append(Door(centre, unconfirmed.get(centre.pk, 0)))
        rivers.append(river)
    return rivers


def _plan(centre: Centre) -> str:
    return centre.plan
