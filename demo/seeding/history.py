"""Ten earlier years for the statistics. They are invented, and every page and file says so."""

import random
from datetime import date, timedelta

from demo.seeding.stage import Stage
from messaging.statistics.facets import kinds_counted
from messaging.statistics.models import Case, Cause
from rivers.plan_store import current_version, plan_ids
from rivers.schema.plan import Plan
from rivers.vocabulary import Group, Kind

YEARS = 10
SPILLS = [
    ("Diesel", Group.OIL, Cause.NAVIGATION),
    ("Bilge oil", Group.OIL, Cause.UNKNOWN),
    ("Heating oil", Group.OIL, Cause.ACCIDENT),
    ("Benzene", Group.CHEMICALS, Cause.RAISED_CONCENTRATION),
    ("MTBE", Group.CHEMICALS, Cause.RAISED_CONCENTRATION),
    ("Aniline", Group.CHEMICALS, Cause.PLANT_FAILURE),
    ("Isoproturon", Group.CHEMICALS, Cause.UNKNOWN),
    ("Fire-fighting water", Group.OTHER, Cause.ACCIDENT),
    ("Sewage", Group.OTHER, Cause.WASTE_WATER),
]
HOW_OFTEN = {Kind.WARNING: 2, Kind.INFORMATION: 12, Kind.THRESHOLD: 2, Kind.SEARCH: 2}


def ten_invented_years(stage: Stage) -> None:
    for plan in (current_version(name).plan for name in plan_ids()):
        dice = random.Random(plan.id)
        Case.objects.bulk_create(
            _invent(plan, stage.present.year - back, dice)
            for back in range(YEARS, 0, -1)
            for _ in range(dice.randint(10, 16) + back)
        )


def _invent(plan: Plan, year: int, dice: random.Random) -> Case:
    kinds = kinds_counted(plan)
    [kind] = dice.choices(kinds, [HOW_OFTEN[Kind(kind)] for kind in kinds])
    substance, group, cause = dice.choice(SPILLS)
    index = round(dice.uniform(2, 4.5) if kind == Kind.WARNING else dice.uniform(0, 2.5), 2)
    return Case(
        plan_id=plan.id,
        source=Case.Source.INVENTED,
        title=f"{substance} (invented)",
        day=date(year, 1, 1) + timedelta(days=dice.randrange(365)),
        year=year,
        last_year=year,
        kind=kind,
        was_searched=kind == Kind.SEARCH or dice.random() < 0.15,
        centre=dice.choice(plan.alert_centres),
        river=plan.main_river if dice.random() < 0.85 else dice.choice(list(plan.rivers)),
        substance=substance,
        group=group,
        cause=cause,
        risk_index=index if dice.random() < 0.7 else None,
    )
