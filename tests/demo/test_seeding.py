import json
import re
from collections import Counter

import pytest
from django.utils import timezone
from django.utils.module_loading import import_string
from rest_framework.test import APIClient

from alertplan.centres.models import Contact, Person
from demo import access_file, seeding
from forms_templates.plan_loading import load_shipped_plans
from messaging.delivery.models import Delivery
from messaging.exercises.models import Exercise
from messaging.inbound.models import WAITING, Arrival
from messaging.models import AWAITED, OWED, Incident, Inquiry, PassedOn, Recipient
from tests.timeline import work

pytestmark = pytest.mark.usefixtures("as_demo")


def test_each_river_gets_incidents_in_every_state_and_none_of_them_ever_mails(
    db, clock, errors, mailoutbox, settings
):
    load_shipped_plans()
    assert not seeding.is_in_real_use()
    assert seeding.seed_once(timezone.now())

    for plan in ("rhine", "elbe", "danube"):
        incidents = Incident.objects.filter(plan_id=plan)
        assert incidents.filter(closed_at__isnull=False).exists()
        assert incidents.filter(is_exercise=True).exists()
        assert Inquiry.objects.filter(OWED, incident__in=incidents).exists()
        assert Recipient.objects.filter(AWAITED, message__incident__in=incidents).exists()
        assert PassedOn.objects.filter(message__incident__in=incidents).exists()
    assert Arrival.objects.get(WAITING).reviewer.code == "R3"
    scheduled, evaluated = Exercise.objects.all()
    assert (scheduled.state, evaluated.state) == ("scheduled", "evaluated")
    assert evaluated.remarks.get().centre.code == "R7"
    host = r"(rhine|elbe|danube)\.example"
    fictional = rf".+@{host}|https://[\w-]+\.{host}/alerts|\+442079460\d{{3}}|\+447700900\d{{3}}"
    assert [c for c in Contact.objects.all() if not re.fullmatch(fictional, c.address)] == []

    access_file.complete()
    access = json.loads(access_file.path().read_text())
    assert {tuple(entry) for entry in access.values()} == {("username", "password", "token")}
    for code, route in [
        ("DISTRICT", "public-warnings/"),
        ("FULL", "public-warnings/"),
        ("TWIN", "public-warnings/"),
        ("APP", "public-warnings/received/"),
        ("ILS", "wide-area/incidents/"),
        ("ILS-7", "wide-area/incidents/"),
    ]:
        api = APIClient(headers={"Authorization": f"Token {access[f'rhine/{code}']['token']}"})
        assert api.get(f"/api/v1/{route}").json()["results"], code

    shown = Counter(Delivery.objects.values_list("channel", "state"))
    assert set(shown) >= {(way, "simulated") for way in ("email", "fax", "sms", "mms", "voice")}
    assert not seeding.is_in_real_use()
    assert not seeding.seed_once(timezone.now())
    clock.advance(days=30)
    for entry in settings.CELERY_BEAT_SCHEDULE.values():
        import_string(entry["task"])()
    work()
    assert Counter(Delivery.objects.values_list("channel", "state")) == shown
    assert mailoutbox == []


def test_contacts_or_accounts_mark_a_database_as_in_real_use(rhine):
    assert seeding.is_in_real_use()
    Contact.objects.all().delete()
    assert not seeding.is_in_real_use()
    Person.objects.create(username="admin", role="operator")
    assert seeding.is_in_real_use()


def test_the_access_file_keeps_its_secrets_and_replaces_those_that_are_lost(rhine):
    access_file.complete()
    first = json.loads(access_file.path().read_text())
    assert list(first) == [f"rhine/{code}" for code in rhine.plan.centres]
    assert len({entry["password"] for entry in first.values()}) == len(first)
    assert access_file.path().stat().st_mode & 0o077 == 0

    access_file.complete()
    assert json.loads(access_file.path().read_text()) == first

    access_file.path().write_text("{ cut sho")
    access_file.complete()
    token = json.loads(access_file.path().read_text())["rhine/R5"]["token"]
    assert token != first["rhine/R5"]["token"]
    api = APIClient(headers={"Authorization": f"Token {token}"})
    assert api.get("/api/v1/messages/").status_code == 200
