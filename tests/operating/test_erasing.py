import io

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import connection, models
from django.utils import timezone

from alertplan.centres import tasks
from alertplan.centres.tokens import issue_token
from messaging import attachments
from messaging.models import Incident


def everything():
    rows = (models.QuerySet(model).values_list() for model in apps.get_models())
    return repr(
        [[bytes(v) if isinstance(v, memoryview) else v for v in r] for t in rows for r in t]
    )


def test_old_incidents_go_with_all_their_words_and_are_still_counted(elbe, clock):
    photo = ContentFile(b"private photo", name="photo.jpg")
    file = attachments.upload(photo, by=elbe.L1.person, now=timezone.now())
    old = elbe.L1.warns(km=762, km_system="cz", polluter="Private Polluter", attachments=(file.pk,))
    elbe.settle()
    elbe.E3.confirms(old)
    elbe.L1.clears(old, "danger_over")
    still_open = elbe.E1.informs(km=50, km_system="de", remarks="Still wanted")
    elbe.settle()
    clock.advance(days=365)

    call_command("erase", "--before=2027", stdout=io.StringIO())
    assert "Private Polluter" in everything()
    call_command("erase", "--before=2027", "--yes", stdout=io.StringIO())
    connection.check_constraints()
    left = everything()
    assert [word for word in ("Private Polluter", "private photo") if word in left] == []
    assert list(Incident.objects.all()) == [still_open.incident]
    assert "Still wanted" in elbe.E1.api.get(f"/api/v1/messages/{still_open.pk}/form.txt").text
    assert elbe.IKSE.api.get("/api/v1/plans/elbe/statistics/2026/").json()["incidents"] == 2


def test_a_forgotten_person_leaves_no_name_address_or_token(rhine):
    api, person = rhine.R4.api, rhine.R4.person
    person.name, person.email = "Private Name", "private@home.example"
    person.save()
    issue_token(person)
    call_command("forget_person", person.username.upper(), stdout=io.StringIO())
    person.refresh_from_db()
    assert (str(person), person.is_active) == (f"removed-{person.pk}", False)
    assert [word for word in ("Private Name", "private@home.example") if word in everything()] == []
    assert api.get("/api/v1/messages/").status_code == 401


def test_erase_refuses_a_year_to_come(db, clock):
    with pytest.raises(CommandError, match="Give a year up to 2026"):
        call_command("erase", "--before=2027")


def test_a_failed_sign_in_is_forgotten_once_it_no_longer_counts(db, client, clock):
    client.post("/accounts/login/", {"username": "a-mistyped-password", "password": "x"})
    for minutes, is_kept in ((4, True), (2, False)):
        clock.advance(minutes=minutes)
        tasks.forget_failed_sign_ins()
        assert ("a-mistyped-password" in everything()) == is_kept
