"""Whether a plan's advice, travel times and gauges fit its rivers and its kinds of message."""

from collections.abc import Iterator
from itertools import pairwise

from rivers.schema.plan import Plan
from rivers.schema.travel_times import FLOWS, Profile
from rivers.vocabulary import REPORTS

Problems = Iterator[str]


def check_advice(plan: Plan) -> Problems:
    if (rule := plan.advice.index) is None:
        return
    river = rule.below_mouth_of
    if river and not (river in plan.rivers and plan.rivers[river].mouth):
        yield f"advice.yaml: index.below_mouth_of: {river} has no mouth in rivers.yaml"
    if rule.suggests not in REPORTS & plan.procedure.kinds.keys():
        yield f"advice.yaml: index.suggests: {rule.suggests} is not a kind of report of the plan"


def check_gauges(plan: Plan) -> Problems:
    for river, water in plan.gauges.items():
        if river not in plan.rivers:
            yield f"gauges.yaml: {river}: is not in rivers.yaml"
            continue
        systems = plan.rivers[river].km_systems
        if water.km_system is None and len(systems) > 1:
            yield f"gauges.yaml: {river}.km_system: is missing; the river has {', '.join(systems)}"
        elif water.km_system and water.km_system not in systems:
            yield f"gauges.yaml: {river}.km_system: the river has no system {water.km_system}"


def check_travel_times(plan: Plan) -> Problems:
    """Relies on every profile lying on the river."""
    if plan.travel_times is None:
        return
    profiles = plan.travel_times.profiles
    where = "travel_times.yaml: profiles"
    if profiles[0].discharge is None:
        yield f"{where}.0.discharge: is missing"
    if profiles[0].hours or profiles[0].speed:
        yield f"{where}.0: times count from here, so it has neither hours nor speed"
    by_hours = profiles[1].hours is not None
    for index, (above, profile) in enumerate(pairwise(profiles), start=1):
        yield from _reach(plan, f"{where}.{index}", above, profile, by_hours)


def _reach(plan: Plan, where: str, above: Profile, profile: Profile, by_hours: bool) -> Problems:
    top, end = (plan.main.position(p.km, p.km_system) for p in (above, profile))
    if end <= top:
        yield f"{where}: must lie downstream of {above.name}"
    if (bool(profile.hours), bool(profile.speed)) != (by_hours, not by_hours):
        yield f"{where}: needs either hours or speed, the same in all profiles"
    for flow, before, now in zip(FLOWS, above.hours or (), profile.hours or (), strict=False):
        if now <= before:
            yield f"{where}.hours: at {flow}, must be more than at {above.name}"
