"""A real worker fetches the gauges by itself. Celery's beat runs the same schedule."""

import sqlite3
from contextlib import closing

from django.db import connection
from django.utils import timezone

from tests.gauges.stand_in import station


def test_the_embedded_worker_asks_the_service_as_it_starts(db, new_site, pegelonline, wait_until):
    pegelonline.stations = [station("DRESDEN", 55.63, W=(152, "cm", timezone.now()))]
    site = new_site(migrated=True, ALERTPLAN_PEGELONLINE_URL=pegelonline.url)
    site.data.mkdir(exist_ok=True)
    with closing(sqlite3.connect(site.data / "alertplan.sqlite3")) as database:
        if connection.vendor == "sqlite":  # the suite's empty tables spare the site its migrations
            with closing(sqlite3.connect(connection.settings_dict["NAME"])) as migrated:
                migrated.backup(database)
        site.serve()
        levels = "SELECT level FROM gauges_gauge"
        wait_until(lambda: database.execute(levels).fetchall() == [(152.0,)], "the gauge's level")
