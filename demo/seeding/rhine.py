"""Invented incidents on the Rhine."""

from demo.seeding.stage import Stage
from messaging import diary
from messaging.journal import Event


def oil_that_was_cleared(stage: Stage) -> None:
    stage.go_back(hours=9 * 24)
    warning = stage.send(
        "rhine/R6",
        "warning",
        title="Gas oil near Duisburg",
        river="rhine",
        km=776,
        bank="right",
        place="Duisburg",
        event=["accident"],
        substances=[{"name": "Gas oil", "amount": 8, "unit": "t", "hazard_class": "2"}],
        slick_length=2500,
        slick_width=60,
        measures="Ölsperre an der Hafeneinfahrt ausgelegt.",
    )
    stage.confirm(warning)
    stage.wait(minutes=14 * 60)
    stage.send("rhine/R6", "all_clear", warning, ground="danger_over", reason="Öl aufgenommen.")


def an_exercise(stage: Stage) -> None:
    stage.go_back(hours=3 * 24)
    warning = stage.send(
        "rhine/R2",
        "warning",
        title="Fire water near Strasbourg",
        exercise=True,
        river="rhine",
        km=291,
        bank="left",
        place="Strasbourg",
        event=["plant_failure"],
        substances=[{"name": "Eaux d'extinction", "amount": 400, "unit": "m3"}],
    )
    stage.confirm(warning)


def a_search(stage: Stage) -> None:
    stage.go_back(hours=7)
    search = stage.send(
        "rhine/R6",
        "search",
        title="Benzene measured at Bad Honnef",
        river="rhine",
        km=640,
        bank="right",
        place="Bad Honnef",
        event=["raised_concentration"],
        substances=[{"name": "Benzol", "cas": "71-43-2", "concentration_measured": "7,4 µg/l"}],
    )
    for centre in ("rhine/R4", "rhine/R1"):
        stage.wait(minutes=95)
        stage.send(centre, "search_reply", search, source_found=False)


def a_warning_that_waits(stage: Stage) -> None:
    """R7 has stayed silent past its hour, and has had the repeat on every channel."""
    stage.go_back(hours=1.25)
    warning = stage.send(
        "rhine/R3",
        "warning",
        title="Diesel near Mannheim",
        river="rhine",
        km=431.5,
        bank="right",
        place="Mannheim-Sandhofen",
        event=["accident"],
        water_level=212,
        gauge="Mannheim",
        discharge=1250,
        substances=[{"name": "Diesel", "amount": 12, "unit": "m3", "hazard_class": "2"}],
        fish_kill=False,
        discolouration=True,
        odour=True,
        slick_length=800,
        slick_width=40,
        measures="Leck am Tankschiff abgedichtet. Schifffahrt gesperrt.",
    )
    stage.confirm(warning, silent=("R7",))
    diary.add_entry(
        warning.incident,
        topic=Event.MEASUREMENT,
        text="Proben bei km 433 und km 436 genommen.",
        by=stage.officer("rhine/R3"),
        now=stage.now,
    )
    stage.go_back(hours=0.24)
    stage.repeat(warning)
