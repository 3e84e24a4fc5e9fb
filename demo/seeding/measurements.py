"""A week of invented values at one station, which ends in the benzene that R6 searches for."""

import math
from datetime import timedelta

from demo.seeding.stage import Stage
from messaging.measurements import alerts, intake
from messaging.measurements.entries import Entry
from rivers.plan_store import current_version


def a_week_at_bad_honnef(stage: Stage) -> None:
    stage.go_back(hours=0)
    this_hour = stage.now.replace(minute=0, second=0, microsecond=0)
    entries = []
    for hours_ago in range(0, 7 * 24, 2):
        at = this_hour - timedelta(hours=hours_ago)
        daylight = math.sin((at.hour - 9) / 24 * math.tau)
        benzene = round(7.4 * math.exp(-(((hours_ago - 8) / 7) ** 2)), 2)
        values: list[tuple[str, str | float, str]] = [
            ("benzene", benzene if benzene >= 0.1 else "<0.1", "µg/l"),
            ("oxygen", round(9.6 + 0.8 * daylight, 1), "mg/l"),
            ("ph", round(7.9 + 0.2 * daylight, 2), ""),
            ("conductivity", round(610 + 40 * math.sin(hours_ago / 30)), "µS/cm"),
        ]
        entries += [Entry("bad-honnef", at.isoformat(), *value) for value in values]
    officer = stage.officer("rhine/R6")
    findings = intake.take_in(entries, current_version("rhine").plan, by=officer, now=stage.now)
    stage.settle()
    for episode in findings.alerts:
        alerts.acknowledge(episode, by=officer, now=stage.now)
