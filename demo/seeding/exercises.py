"""Two exercises of the Rhine's secretariat."""

from datetime import timedelta

from demo.seeding.stage import Stage
from messaging.exercises import evaluating, scheduling
from messaging.exercises.scheduling import Scenario


def one_that_was_evaluated(stage: Stage) -> None:
    """R4 begins it unplanned, and R7 confirms only after the repeat."""
    stage.go_back(hours=9 * 24)
    warning = stage.send(
        "rhine/R4",
        "warning",
        title="Fire water at Gernsheim",
        exercise=True,
        river="rhine",
        km=462,
        bank="right",
        place="Gernsheim",
        substances=[{"name": "Anilin", "amount": 3, "unit": "t"}],
    )
    stage.confirm(warning, silent=("R7",))
    stage.wait(minutes=60)
    stage.repeat(warning)
    stage.confirm(warning)
    stage.send("rhine/R4", "all_clear", warning, ground="danger_over")
    secretariat = stage.officer("rhine/S")
    exercise = scheduling.adopt(warning.incident, by=secretariat)
    remark = "We saw the warning only when it was repeated. Our duty telephone was set to silent."
    evaluating.remark(exercise, remark, by=stage.officer("rhine/R7"), now=stage.now)
    stage.wait(minutes=24 * 60)
    evaluating.send_evaluation(exercise, by=secretariat, now=stage.now, with_pdf=False)


def one_that_is_scheduled(stage: Stage) -> None:
    stage.go_back(hours=7 * 24)
    scenario = Scenario(
        title="Collision at the Loreley",
        text="Two ships have collided. About 30 t of diesel run into the Rhine.",
        starter="R5",
        kind="warning",
        report={
            "river": "rhine",
            "km": 554,
            "substances": [{"name": "Diesel", "amount": 30, "unit": "t"}],
        },
        starts_at=stage.present.replace(hour=9, minute=0, second=0) + timedelta(weeks=6),
        is_announced=True,
        has_all_clear=True,
    )
    scheduling.schedule(scenario, by=stage.officer("rhine/S"), now=stage.now)
