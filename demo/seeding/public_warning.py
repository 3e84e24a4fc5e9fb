"""A district with its full station and twin, five multipliers, and one warning that is out.

The areas are rough sketches under keys that no real district has.
"""

import io
import json

from alertplan.centres.contacts import add_contact
from alertplan.centres.models import Centre, Channel
from alertplan.centres.permissions import command_line
from civil_protection.public_warning import aftermath, drafting, release, setting_up
from civil_protection.public_warning.areas import import_areas
from civil_protection.public_warning.models import Station, StoredArea
from civil_protection.public_warning.regional_keys import read_key
from civil_protection.public_warning.vocabulary import Audience, Manner, StationKind
from demo import accounts, second_factor
from demo.seeding.stage import Stage
from messaging import access
from messaging.lists.subscriptions import change_service
from messaging.lists.terms import Terms

STATE, DISTRICT, NORTH, SOUTH, NEIGHBOUR = "07", "07399", "07399001", "07399002", "07398"
BORDER = [(8.22, 49.63), (8.3, 49.64), (8.38, 49.63)]
UPPER = [(8.36, 49.67), (8.44, 49.71), (8.4, 49.75), (8.27, 49.74), (8.2, 49.69)]
LOWER = [(8.24, 49.57), (8.33, 49.54), (8.42, 49.56), (8.41, 49.6)]
AREAS = {
    STATE: ("Sample state", [(7.9, 49.3), (8.48, 49.3), (8.48, 50.0), (7.9, 50.0)]),
    DISTRICT: ("Sample district on the Rhine", [BORDER[0], *LOWER, BORDER[-1], *UPPER]),
    NORTH: ("Sample town, north", [*BORDER, *UPPER]),
    SOUTH: ("Sample town, south", [*LOWER, *reversed(BORDER)]),
    NEIGHBOUR: ("Sample hill district", [(7.95, 49.5), (8.15, 49.5), (8.15, 49.75), (7.95, 49.75)]),
}
MULTIPLIERS = [
    ("APP", "Sample warning app", Audience.APPS, []),
    ("RADIO", "Sample regional radio", Audience.REGIONAL_MEDIA, [STATE]),
    ("TV", "Sample national television", Audience.SUPRAREGIONAL_MEDIA, []),
    ("CLINIC", "Sample hospital", Audience.INFRASTRUCTURE, [SOUTH]),
    ("SIRENS", "Sample siren network", Audience.DEVICES, [DISTRICT]),
]


def stations_and_multipliers(stage: Stage) -> None:
    by = command_line()
    features = [
        {
            "properties": {"key": key, "name": name},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }
        for key, (name, ring) in AREAS.items()
    ]
    import_areas(io.BytesIO(json.dumps({"features": features}).encode()), by=by)

    full = _station(stage, "FULL", "Sample full station", StationKind.FULL, STATE)
    _station(stage, "TWIN", "Sample twin station", StationKind.FULL, STATE, twin=full)
    district = _station(
        stage,
        "DISTRICT",
        "Sample district control room",
        StationKind.DRAFTING,
        DISTRICT,
        submits_to=full,
    )
    change_service(district.centre, terms=Terms(kinds=["warning"], from_km=431, to_km=432.5), by=by)
    head = district.functions.all()[0]
    setting_up.set_function(
        head,
        title=head.title,
        highest_level=head.highest_level,
        email="head-of-district@rhine.example",
        by=by,
    )
    for code, name, audience, keys in MULTIPLIERS:
        centre = _organisation(stage, code, name)
        setting_up.set_multiplier(
            centre, audience=audience, coverage=_areas(keys), gets_exercises=True, by=by
        )
        if audience in (Audience.APPS, Audience.DEVICES):
            add_contact(
                centre,
                channel=Channel.WEBHOOK,
                address=f"https://{code.lower()}.rhine.example/alerts",
                by=by,
            )


def a_released_warning(stage: Stage) -> None:
    """The district warns of the diesel that R5 has passed on to it."""
    stage.go_back(hours=0.6)
    officer, releaser = stage.officer("rhine/DISTRICT"), stage.officer("rhine/FULL")
    incident = access.incidents(officer).filter(closed_at=None, is_exercise=False)[0]
    bulletin = drafting.start(
        template="river_pollution",
        incident=incident.pk,
        disclose=["substances"],
        by=officer,
        now=stage.now,
    )
    draft = bulletin.draft.but(
        audiences=[Audience.APPS, Audience.REGIONAL_MEDIA, Audience.INFRASTRUCTURE],
        function=bulletin.station.functions.all()[0].pk,
        decided_by="Head of the sample district",
        decided_how=Manner.TELEPHONE,
        decided_at=stage.now.isoformat(timespec="minutes"),
    )
    drafting.save(bulletin, draft, by=officer, now=stage.now)
    release.send(bulletin, code=second_factor.next_code(officer), by=officer, now=stage.now)
    stage.settle()
    stage.wait(minutes=3)
    release.release(bulletin, code=second_factor.next_code(releaser), by=releaser, now=stage.now)
    for receipt in bulletin.issue.receipts.all():
        stage.wait(minutes=1)
        aftermath.acknowledge(receipt, by=None, now=stage.now)


def _organisation(stage: Stage, code: str, name: str) -> Centre:
    email = f"{code.lower()}@rhine.example"
    return setting_up.add_organisation(
        stage.centre("rhine/R5"), code=code, name=name, email=email, by=command_line()
    )


def _station(stage: Stage, code: str, name: str, kind: str, key: str, **links: Station) -> Station:
    centre = _organisation(stage, code, name)
    officer = accounts.account_at(centre)
    setting_up.set_sender(officer, may_send=True, by=command_line())
    second_factor.switch_on(officer, now=stage.now)
    return setting_up.set_station(
        centre, kind=kind, areas=_areas([key]), **links, by=command_line()
    )


def _areas(keys: list[str]) -> list[StoredArea]:
    return list(StoredArea.objects.filter(key__in=[read_key(key) for key in keys]))
