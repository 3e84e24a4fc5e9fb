"""Filling an empty database with sample data. A feature adds its own step to `STEPS`."""

from collections.abc import Callable
from datetime import datetime

from django.db import connection, transaction

from alertplan.centres.models import Contact, Person
from alertplan.models import Mark
from demo.seeding import (
    contacts,
    danube,
    elbe,
    exercises,
    history,
    lists,
    measurements,
    public_warning,
    replies,
    rhine,
    storm,
)
from demo.seeding.stage import Stage

STEPS: list[Callable[[Stage], None]] = [
    contacts.for_every_centre,
    lists.a_few_services,
    public_warning.stations_and_multipliers,
    history.ten_invented_years,
    rhine.oil_that_was_cleared,
    elbe.cyanide_that_was_cleared,
    danube.sewage_that_was_cleared,
    exercises.one_that_was_evaluated,
    exercises.one_that_is_scheduled,
    rhine.an_exercise,
    elbe.an_exercise,
    danube.an_exercise,
    measurements.a_week_at_bad_honnef,
    rhine.a_search,
    elbe.a_search,
    danube.a_search,
    danube.a_warning_that_waits,
    elbe.a_warning_that_waits,
    rhine.a_warning_that_waits,
    public_warning.a_released_warning,
    replies.one_without_the_code,
    storm.an_invented_district,
]


def is_in_real_use() -> bool:
    """Whether it has accounts or contacts and is no demo's. Safe to ask before migrating."""
    tables = connection.introspection.table_names()
    if Mark._meta.db_table in tables and _is_seeded():
        return False
    return any(
        m._meta.db_table in tables and m._default_manager.exists() for m in (Person, Contact)
    )


def _is_seeded() -> bool:
    return Mark.objects.filter(name=Mark.Name.DEMO).exists()


@transaction.atomic
def seed_once(now: datetime) -> bool:
    """One transaction, so no worker ever sees a sample letter queued. False if done before."""
    if _is_seeded():
        return False
    stage = Stage(now)
    for step in STEPS:
        step(stage)
        stage.settle()
    stage.stop_the_clocks()
    Mark.objects.create(name=Mark.Name.DEMO, set_at=now)
    return True
