"""An invented district in the middle of a storm, and a neighbour that the storm is reaching."""

import csv
import io
from random import Random

from alertplan.centres.contacts import add_contact
from alertplan.centres.models import Channel, Person
from alertplan.centres.permissions import command_line
from civil_protection.public_warning.setting_up import set_station
from civil_protection.public_warning.vocabulary import StationKind
from civil_protection.wide_area import packets, posts, resources, stages, working
from civil_protection.wide_area.importing import COLUMNS, import_territory
from civil_protection.wide_area.models import District, Duty, Incident, Office, Post, Status
from civil_protection.wide_area.recording import Report, record
from civil_protection.wide_area.setting_up import add_control_centre
from demo import accounts
from demo.seeding.contacts import LANDLINE
from demo.seeding.stage import Stage

CONTROL = "rhine/ILS"
HIT, NEIGHBOUR = "Sample district Windach", "Sample district Talgau"
TOWNS = {
    "Erlenau": (HIT, 49.40, 6.95),
    "Buchfeld": (HIT, 49.43, 7.04),
    "Weidbach": (HIT, 49.36, 7.05),
    "Ulmental": (NEIGHBOUR, 49.33, 7.16),
}
STREETS = ["Hauptstraße", "Mühlenweg", "Am Bach", "Schulstraße", "Waldstraße"]
CALLS = [("Cellar flooded", 3), ("Tree across the road", 2), ("Roof tiles falling", 2)]


def an_invented_district(stage: Stage) -> None:
    operator, dice = command_line(), Random(1)
    control = add_control_centre(
        plan="rhine",
        code="ILS",
        name="Sample control centre",
        time_zone="Europe/Berlin",
        by=operator,
    )
    add_contact(control.centre, channel=Channel.EMAIL, address="ils@rhine.example", by=operator)
    set_station(control.centre, kind=StationKind.FULL, by=operator)
    import_territory(_territory(), control, dry_run=False, by=operator)
    dispatcher = stage.officer(CONTROL)

    def call(town: str, what: str, priority: int, address: str = "") -> Incident:
        _, lat, lon = TOWNS[town]
        address = address or f"{dice.choice(STREETS)} {dice.randint(1, 60)}"
        lat, lon = lat + dice.uniform(-0.012, 0.012), lon + dice.uniform(-0.02, 0.02)
        stage.wait(minutes=1)
        return record(
            Report(what, address, priority, town, lat, lon), by=dispatcher, now=stage.now
        )[0]

    def send_out(incident: Incident, call_sign: str) -> None:
        resource, by = control.resources.get(name=call_sign), accounts.account_at(incident.owner)
        resources.assign(incident, resource, by=by, now=stage.now)

    stage.go_back(hours=0.4)
    send_out(call("Erlenau", *CALLS[1]), "Erlenau 3/42")
    hit = control.districts.get(name=HIT)
    stages.set_stage(
        hit,
        2,
        reason="A line of thunderstorms is moving east",
        municipalities=list(hit.municipalities.all()),
        agreed=[Duty.COMMAND_POST],
        by=dispatcher,
        now=stage.now,
    )
    erlenau, buchfeld = _active(stage, "Erlenau"), _active(stage, "Buchfeld", by_fax=True)
    theirs = [call("Erlenau", *CALLS[n % 3]) for n in range(6)]
    send_out(theirs[1], "Erlenau 1/42")
    working.set_status(theirs[0], Status.DONE, by=_officer(erlenau), now=stage.now)
    call("Erlenau", "Water in the basement", 3, theirs[3].address)
    for n, town in enumerate(["Buchfeld"] * 5 + ["Weidbach"]):
        call(town, *CALLS[n % 3])
    packets.send_next(buchfeld, now=stage.now)
    for n in (1, 2, 3):
        send_out(call("Ulmental", *CALLS[n % 3]), f"Ulmental {n}/42")
    record(Report("Branch on a car", "Lay-by on the L 123", 3), by=dispatcher, now=stage.now)
    resources.ask_for_help(erlenau, "Two pumps for the school", by=_officer(erlenau), now=stage.now)
    call("Erlenau", "Person trapped in a flooded underpass", 1)

    # Nobody sits at the sample posts, so the repeats and reports would never end.
    Incident.objects.update(repeat_at=None)
    District.objects.update(report_at=None)


def _officer(post: Post) -> Person:
    return accounts.account_at(post.office.centre)


def _active(stage: Stage, town: str, *, by_fax: bool = False) -> Post:
    office = Office.objects.get(duty=Duty.COMMAND_POST, municipality__name=town)
    assert office.municipality
    form = posts.Registration(
        area=[office.municipality],
        telephone=office.centre.number_to_ring,
        fax=office.centre.address_on(Channel.FAX),
        radio=f"Florian {town}",
        suspended_by=f"Fire chief {town}",
        ready_at=stage.now,
        by_fax=by_fax,
    )
    dispatcher = stage.officer(CONTROL)
    post = posts.register(office, form, by=dispatcher, now=stage.now)
    posts.activate(post, by=dispatcher, now=stage.now)
    return post


def _territory() -> io.BytesIO:
    rows: list[dict[str, object]] = []
    offices: list[dict[str, object]] = [{"office": Duty.STATE_INSPECTOR}]
    for district in (HIT, NEIGHBOUR):
        for duty in (Duty.DISTRICT_INSPECTOR, Duty.SITUATION_CENTRE):
            offices.append({"district": district, "office": duty})
    for number, (town, (district, lat, lon)) in enumerate(TOWNS.items()):
        place: dict[str, object] = {"district": district, "municipality": town}
        rows.append(place | {"lat": lat, "lon": lon, "ric": 1000 + number})
        for n, part in enumerate(["Mitte", "Nord", "Süd"], start=1):
            for code, kind in ((42, "pump"), (18, "crew van")):
                rows.append(
                    place | {"fire district": part, "resource": f"{town} {n}/{code}", "type": kind}
                )
        offices += [place | {"office": duty} for duty in (Duty.FIRE_CHIEF, Duty.COMMAND_POST)]
    for n, office in enumerate(offices):
        numbers = {"voice": LANDLINE.format(900 + n), "fax": LANDLINE.format(950 + n)}
        rows.append(office | numbers | {"email": f"ils-{n + 1}@rhine.example", "ric": 2000 + n})
    text = io.StringIO()
    writer = csv.DictWriter(text, [column.key for column in COLUMNS])
    writer.writeheader()
    writer.writerows(rows)
    return io.BytesIO(text.getvalue().encode())
