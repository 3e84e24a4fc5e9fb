"""Short stretches, so that a visitor's own first message goes to the plan's centres alone."""

from alertplan.centres.models import Channel
from demo.seeding.stage import Stage
from messaging.lists.subscriptions import add_service
from messaging.lists.terms import Terms
from messaging.models import Unit

WARNINGS = ["warning"]
SERVICES = [
    (
        "rhine/R5",
        "Sample waterworks near Worms",
        "waterworks-worms@rhine.example",
        Terms(unit=Unit.WATERWORKS, kinds=WARNINGS, from_km=431, to_km=432.5),
    ),
    (
        "rhine/R6",
        "Sample district near Duisburg",
        "district-duisburg@rhine.example",
        Terms(kinds=WARNINGS, from_km=772, to_km=778),
    ),
    (
        "elbe/E1",
        "Sample waterworks near Pirna",
        "waterworks-pirna@elbe.example",
        Terms(unit=Unit.WATERWORKS, kinds=WARNINGS, from_km=32, to_km=38, km_system="de"),
    ),
    (
        "danube/PIAC-BA",
        "Sample expert unit",
        "expert-unit-ba@danube.example",
        Terms(unit=Unit.EXPERT, kinds=WARNINGS),
    ),
    (
        "danube/PIAC-BA",
        "Sample decision unit",
        "decision-unit-ba@danube.example",
        Terms(unit=Unit.DECISION, kinds=WARNINGS),
    ),
]


def a_few_services(stage: Stage) -> None:
    for centre, name, address, terms in SERVICES:
        add_service(
            stage.centre(centre),
            name=name,
            channel=Channel.EMAIL,
            address=address,
            terms=terms,
            by=stage.officer(centre),
        )
