"""One object of each kind that an address can name, and everybody who might ask for it."""

from datetime import timedelta
from io import BytesIO

from django.core.files.base import ContentFile
from django.test import Client
from django.utils import timezone
from PIL import Image

from alertplan.centres.models import Person, Role
from alertplan.centres.permissions import command_line
from alertplan.centres.tokens import issue_token
from civil_protection.wide_area.models import HelpRequest, Packet
from messaging import attachments
from messaging.delivery import picture_links
from messaging.delivery.models import Delivery
from messaging.directory import checks
from messaging.directory.models import Question
from messaging.exercises.models import Exercise
from messaging.fallback import papers
from messaging.filing import drafts
from messaging.inbound.models import Arrival
from messaging.lists.subscriptions import change_service
from messaging.lists.terms import Terms
from messaging.measurements import intake
from messaging.measurements.entries import Entry
from messaging.measurements.models import Batch
from messaging.measurements.stations import stations_of
from messaging.models import Document, JournalEntry
from messaging.statistics import tasks as statistics
from messaging.statistics.models import Case
from tests.public_warning.land import Land
from tests.wide_area.territory import Territory

# Each word stands in one object, and only these may ever read it.
SECRETS = {
    "Quokka": "officer admin recipient secretariat",  # the warning
    "Numbat": "officer admin",  # the draft
    "Dugong": "officer admin secretariat",  # the reply, and the internal note
    "Bilby": "secretariat",  # the exercise that is not announced
    "Wombat": "station",  # the draft of a public warning
    "Echidna": "control post",  # the flooded cellar
}


class World:
    """R5 has warned R6. R2 and the Elbe's secretariat have no part in it."""

    def __init__(self, rhine, elbe):
        self.rhine, self.now = rhine, timezone.now()
        self.land, self.storm = Land(rhine), Territory(rhine, "AB")
        for centre in (self.land.add("WORKS"), self.land.DISTRICT.centre):
            terms = Terms(kinds=["warning"], from_km=600, to_km=610)
            change_service(centre, terms=terms, by=command_line())
        stations_of(elbe.plan)  # which are stored when first looked at
        self.people = {
            "officer": rhine.R5.person,
            "admin": _person("admin", Role.ADMINISTRATOR, rhine.R5.centre),
            "recipient": rhine.R6.person,
            "other_centre": _person("other", Role.ADMINISTRATOR, rhine.R2.centre),
            "other_plan": elbe.IKSE.person,
            "secretariat": rhine.S.person,
            "operator": _person("operator", Role.OPERATOR, None),
            "service": rhine.WORKS.person,
            "station": self.land.DISTRICT.person,
            "multiplier": rhine.APP.person,
            "control": self.storm.ils.person,
            "post": self.storm["post-A"].person,
            "other_post": self.storm["post-B"].person,
        }
        self.named = {"plan": "rhine", "year": 2026, "suffix": "csv", "number": 1, "attempt": 1}
        for seed in (self._river, self._desk, self._accounts, self._warnings, self._wide_area):
            self.named |= {name: getattr(each, "pk", each) for name, each in seed().items()}
        self.clients = {"stranger": Client(raise_request_exception=False)} | {
            name: _client_of(person) for name, person in self.people.items()
        }

    def _river(self):
        r5, r6 = self.rhine.R5, self.rhine.R6
        file = attachments.upload(ContentFile(b"Quokka", "lab.txt"), by=r5.person, now=self.now)
        warning = r5.warns(km=500, title="Quokka", attachments=(file.pk,))
        r6.confirms(warning)
        receipt = r6.receipt_of(warning)
        note = JournalEntry.objects.create(
            incident=warning.incident,
            event="action",
            details={"text": "Dugong"},
            centre=r5.centre,
            is_internal=True,
            happened_at=self.now,
            recorded_at=self.now,
        )
        drill = r5.warns(km=500, exercise=True)
        evaluated = {"plan_id": "rhine", "starter": r5.centre, "starts_at": self.now}
        held = Exercise.objects.create(
            **evaluated, title="Held", state="running", incident=drill.incident
        )
        evaluated["starts_at"] += timedelta(days=9)
        delivery = Delivery.objects.filter(letter__recipient=receipt, channel="email")[0]
        statistics.tally()
        return {
            "message": warning,
            "incident": warning.incident,
            "attachment": file,
            "entry": note,
            "recipient": self.rhine.R7.receipt_of(warning),
            "confirmation": receipt.confirmations.get(),
            "link": receipt.token,
            "delivery": delivery.uuid,
            "pictures": picture_links.token_for(delivery),
            "case": Case.objects.get(incident=warning.incident),
            "passed_on": r5.warns(km=605).incident,
            "drill": drill.incident,
            "held": held,
            "exercise": Exercise.objects.create(**evaluated, title="Bilby", is_announced=False),
        }

    def _desk(self):
        r5, now, scan = self.rhine.R5, self.now, BytesIO()
        draft = drafts.begin("warning", by=r5.person, now=now)
        draft.title, draft.typed = "Numbat", {"river": "rhine", "km": "500"}
        draft.save()
        Image.new("L", (80, 80)).save(scan, "PNG")
        paper = papers.begin_with_file(ContentFile(scan.getvalue(), "a.png"), by=r5.person, now=now)
        value = Entry("worms", now.isoformat(), "cadmium", 0.0042, "mg/l")
        [alert] = intake.take_in([value], self.rhine.plan, by=r5.person, now=now).alerts
        arrival = Arrival.objects.create(
            channel="email",
            fingerprint="1",
            received_at=now,
            raw=b"Subject: Dugong\n\n<script></script>",
            subject="Dugong",
            reviewer=r5.centre,
        )
        batch = Batch.objects.get()
        return {
            "draft": draft.uuid,
            "paper": paper,
            "alert": alert,
            "batch": batch,
            "arrival": arrival,
        }

    def _accounts(self):
        officer = self.people["officer"]
        issue_token(officer)
        checks.start(by=self.people["secretariat"], now=self.now)
        return {
            "account": officer,
            "api_token": officer.tokens.get(),
            "contact": officer.centre.contacts.get(channel="voice"),
            "question": Question.objects.get(centre=officer.centre).token,
        }

    def _warnings(self):
        district = self.land.DISTRICT
        sent = self.land.FULL.releases(district.sends(district.drafts()))
        receipt = self.land.receipt(sent, "APP")
        texts = {"de": {"headline": "Wombat", "description": "Wombat"}}
        return {
            "bulletin": sent,
            "unsent": district.drafts(texts=texts),
            "identifier": sent.issue.identifier,
            "receipt": receipt,
            "receipt_link": receipt.token,
            "station": district.station,
            "function": district.station.functions.all()[0],
            "person": district.person,
            "centre": self.rhine.WORKS.centre,
        }

    def _wide_area(self):
        storm = self.storm
        storm.stage(2, "AB")
        post = storm.activate("A")
        storm.activate("B")
        site = storm.call("A", address="Echidna 1")
        return {
            "district": storm.district,
            "site": site.number,
            "office": post.office,
            "post": post,
            "packet": Packet.objects.create(
                post=post,
                document=Document.objects.earliest("pk"),
                is_urgent=False,
                packed_at=self.now,
            ),
            "request": HelpRequest.objects.create(post=post, need="Pumps", asked_at=self.now),
        }


def _person(name, role, centre):
    return Person.objects.create(username=name, role=role, centre=centre)


def _client_of(person):
    """Signed in, and with a token for the API, which an operator cannot have."""
    token = {"Authorization": f"Token {issue_token(person)}"} if person.centre else {}
    client = Client(raise_request_exception=False, headers=token)
    client.force_login(person)
    if person.second_factor_since:
        session = client.session
        session["second_factor_since"] = person.second_factor_since.timestamp()
        session.save()
    return client
