"""Invented incidents in the Danube basin."""

from demo.seeding.stage import Stage


def sewage_that_was_cleared(stage: Stage) -> None:
    stage.go_back(hours=6 * 24)
    warning = stage.send(
        "danube/PIAC-HR",
        "warning",
        title="Waste water in the Sava",
        river="sava",
        place="Sisak",
        event=["waste_water"],
        event_description="A treatment plant lost power.",
        substances=[{"name": "Untreated waste water", "amount": 9000, "unit": "m3"}],
    )
    stage.confirm(warning)
    stage.wait(minutes=20 * 60)
    reason = "The plant runs again, and oxygen is back to normal."
    end = stage.send("danube/PIAC-HR", "all_clear", warning, ground="danger_over", reason=reason)
    stage.confirm(end)


def an_exercise(stage: Stage) -> None:
    stage.go_back(hours=30)
    warning = stage.send(
        "danube/PIAC-SI",
        "warning",
        title="Road tanker in the Drava",
        exercise=True,
        river="drava",
        place="Maribor",
        event=["road_or_rail"],
        substances=[{"name": "Petrol", "amount": 18, "unit": "t", "hazard_class": "3"}],
    )
    stage.confirm(warning)


def a_search(stage: Stage) -> None:
    stage.go_back(hours=4)
    request = stage.send(
        "danube/PIAC-RS",
        "search",
        title="Oil film of unknown origin near Bezdan",
        river="danube",
        km=1425,
        place="Bezdan",
        discolouration=True,
    )
    stage.confirm(request)


def a_warning_that_waits(stage: Stage) -> None:
    stage.go_back(hours=0.75)
    warning = stage.send(
        "danube/PIAC-AT",
        "warning",
        title="Crude oil below Vienna",
        river="danube",
        km=1915,
        bank="left",
        place="Lobau",
        event=["pipeline"],
        substances=[{"name": "Crude oil", "amount": 25, "unit": "t", "hazard_class": "3"}],
        discharge=1800,
        measures="The pipeline is shut. Booms are being laid.",
    )
    stage.confirm(warning, silent=("PIAC-HU",))
