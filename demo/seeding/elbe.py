"""Invented incidents on the Elbe."""

from demo.seeding.stage import Stage


def cyanide_that_was_cleared(stage: Stage) -> None:
    stage.go_back(hours=12 * 24)
    warning = stage.send(
        "elbe/E1",
        "warning",
        title="Cyanide near Pirna",
        river="elbe",
        km=35,
        km_system="de",
        bank="left",
        place="Pirna",
        substances=[{"name": "Natriumcyanid", "amount": 40, "unit": "kg", "hazard_class": "3"}],
        fish_kill=True,
    )
    stage.confirm(warning)
    stage.wait(minutes=26 * 60)
    reason = "Cyanid ist nicht mehr nachweisbar."
    stage.confirm(stage.send("elbe/E1", "all_clear", warning, ground="danger_over", reason=reason))


def an_exercise(stage: Stage) -> None:
    stage.go_back(hours=2 * 24)
    warning = stage.send(
        "elbe/E2",
        "warning",
        title="Tanker aground at Magdeburg",
        exercise=True,
        river="elbe",
        km=325,
        km_system="de",
        place="Magdeburg",
        substances=[{"name": "Heizöl", "amount": 20, "unit": "t", "hazard_class": "2"}],
    )
    stage.confirm(warning)


def a_search(stage: Stage) -> None:
    stage.go_back(hours=5)
    search = stage.send(
        "elbe/E2",
        "search",
        title="Dead fish near Wittenberg",
        river="elbe",
        km=214,
        km_system="de",
        place="Wittenberg",
        fish_kill=True,
    )
    stage.confirm(search)


def a_warning_that_waits(stage: Stage) -> None:
    """A Czech warning, relayed through Dresden."""
    stage.go_back(hours=0.4)
    warning = stage.send(
        "elbe/L1",
        "warning",
        title="Nitrobenzene near Děčín",
        river="elbe",
        km=741,
        km_system="cz",
        bank="right",
        place="Děčín",
        event_description="Únik z železniční cisterny",
        substances=[{"name": "Nitrobenzen", "amount": 2, "unit": "t", "hazard_class": "3"}],
        measures_taken=True,
        measures="Odběr vzorků",
    )
    stage.confirm(warning, silent=("H1", "E3"))
