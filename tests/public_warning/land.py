"""A state with its stations and multipliers, for timelines like those of the rivers.

WEST and EAST are neighbouring districts. The DISTRICT station serves WEST.
"""

import functools
import io
import json
from pathlib import Path
from xml.etree import ElementTree

import xmlschema
from django.utils import timezone

from alertplan.centres.permissions import command_line
from civil_protection.public_warning import drafting, log, release, setting_up, tasks
from civil_protection.public_warning.areas import import_areas
from civil_protection.public_warning.cap import documents
from civil_protection.public_warning.cap.reading import alerts_in
from civil_protection.public_warning.models import Receipt, StoredArea
from demo import second_factor
from tests.timeline import Desk

SAMPLES = Path(__file__).parents[3] / "shared" / "samples" / "cap"
SCHEMA = SAMPLES / "CAP-v1.2.xsd"

STATE, WEST, EAST = "070000000000", "073980000000", "073990000000"
MULTIPLIERS = {
    "APP": ("apps", []),
    "RADIO": ("regional_media", [WEST]),
    "EAST-RADIO": ("regional_media", [EAST]),
    "TV": ("supraregional_media", []),
    "CLINIC": ("infrastructure", [STATE]),
    "SIRENS": ("devices", [WEST]),
}


def box(west, south, east, north):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {"type": "Polygon", "coordinates": [ring]}


def geojson(*areas):
    features = [
        {"properties": {"key": key, "name": name}, "geometry": outline}
        for key, name, outline in areas
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


AREAS = geojson(
    (STATE, "Sample state", box(7, 49, 9, 51)),
    (WEST, "West district", box(7, 49, 8, 50)),
    (EAST, "East district", box(8, 49, 9, 50)),
)


@functools.cache
def schema():
    return xmlschema.XMLSchema(SCHEMA, allow="local") if SCHEMA.exists() else None


def cap(bulletin, name):
    """The texts of the elements of this name in the file that went out."""
    return [
        each.text for each in ElementTree.fromstring(bulletin.issue.cap).findall(f".//{{*}}{name}")
    ]


def read_alert(content):
    (reading,) = alerts_in(documents.parse(content))
    return reading


def parameters(bulletin):
    return dict(zip(cap(bulletin, "valueName"), cap(bulletin, "value"), strict=True))


class Land:
    def __init__(self, river):
        self.river = river
        import_areas(io.BytesIO(AREAS), by=command_line())
        self.FULL = self.add_station("FULL", "full")
        self.TWIN = self.add_station("TWIN", "full", twin=self.FULL.station)
        self.DISTRICT = self.add_station("DISTRICT", "drafting", submits_to=self.FULL.station)
        for code, (audience, keys) in MULTIPLIERS.items():
            coverage = StoredArea.objects.filter(key__in=keys)
            setting_up.set_multiplier(
                self.add(code), audience=audience, coverage=coverage, by=command_line()
            )

    def add(self, code):
        return setting_up.add_organisation(
            self.river.R5.centre,
            code=code,
            name=f"Sample {code.lower()}",
            email=f"{code.lower()}@rhine.example",
            by=command_line(),
        )

    def add_station(self, code, kind, **links):
        areas = StoredArea.objects.filter(key=STATE if kind in ("full", "federal") else WEST)
        station = setting_up.set_station(
            self.add(code), kind=kind, areas=areas, **links, by=command_line()
        )
        return StationDesk(self.river, station)

    def expect(self, **expected):
        tasks.keep_time()
        self.river.expect(**expected)

    def settle(self):
        tasks.keep_time()
        self.river.settle()

    def warned(self, **changes):
        """A warning of the district that has been released, and has arrived."""
        bulletin = self.FULL.releases(self.DISTRICT.sends(self.DISTRICT.drafts(**changes)))
        self.settle()
        return bulletin

    def receipt(self, bulletin, code):
        return Receipt.objects.get(issue__bulletin=bulletin, multiplier__centre__code=code)


class StationDesk(Desk):
    """A sender with a second factor."""

    def __init__(self, river, station):
        super().__init__(river, station.centre)
        self.station = station
        setting_up.set_sender(self.person, may_send=True, by=command_line())
        second_factor.switch_on(self.person, now=timezone.now())

    @property
    def code(self):
        return second_factor.next_code(self.person)

    @property
    def browser(self):
        client = super().browser
        session = client.session
        session["second_factor_since"] = self.person.second_factor_since.timestamp()
        session.save()
        return client

    def decision(self, title="Head of the"):
        function = self.station.functions.filter(title__startswith=title)[0]
        return {
            "function": function.pk,
            "decided_by": "The decider",
            "decided_how": "telephone",
            "decided_at": timezone.now().isoformat(timespec="minutes"),
        }

    def acts(self, action, *about, **given):
        return action(*about, **given, by=self.person, now=timezone.now())

    def drafts(self, *, category="", mode="actual", **changes):
        """Level II to the apps, unless told otherwise."""
        template = "" if category else "drinking_water"
        bulletin = self.acts(drafting.start, category=category, template=template, mode=mode)
        own = {
            "level": 2,
            "texts": {"de": {"headline": "Gefahr", "description": "Bleiben Sie im Haus."}},
        }
        return self.changes(bulletin, **self.decision() | (own if category else {}) | changes)

    def changes(self, bulletin, **changes):
        self.acts(drafting.save, bulletin, bulletin.draft.but(**changes))
        return bulletin

    def follows(self, earlier, kind="update", **changes):
        bulletin = self.acts(drafting.follow, earlier.warning, kind)
        return self.changes(bulletin, **self.decision() | changes)

    def sends(self, bulletin, **given):
        self.acts(release.send, bulletin, code=self.code, **given)
        return bulletin

    def releases(self, bulletin, **given):
        self.acts(release.release, bulletin, code=self.code, **given)
        return bulletin

    def log(self, bulletin):
        return [log.describe(entry) for entry in log.entries(self.person, bulletin.warning)]
