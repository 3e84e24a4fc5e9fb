from datetime import timedelta

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.utils import timezone

from alertplan.centres import people
from alertplan.centres.models import Person, Role
from alertplan.centres.tokens import issue_token
from tests.centres.cast import PASSWORD, person
from tests.reading.refusals import refusal

pytestmark = pytest.mark.rule("RH18")

NEW_PASSWORD = "heron sluice meadow"


def add(centre, by, username="night", role=Role.OFFICER):
    return people.add_person(centre, username=username, name="Night desk", role=role, by=by)


def link_for(cast):
    return people.issue_password_link(cast.officer, by=cast.administrator, now=timezone.now())


def works(link):
    return Client().get(link, follow=True).context["validlink"]


def choose(client, link, password=NEW_PASSWORD):
    form_url = client.get(link).url
    return client.post(form_url, {"new_password1": password, "new_password2": password})


def signs_in(username, password):
    answer = Client().post("/accounts/login/", {"username": username, "password": password})
    return answer.status_code == 302


@pytest.mark.parametrize("who", ["administrator", "secretariat", "operator"])
def test_an_account_is_given_out_and_its_owner_chooses_the_password(cast, client, who):
    client.force_login(getattr(cast, who))
    typed = {"name": "Night desk", "username": "Night", "role": "officer"}
    page = client.post("/contacts/of/aa/A1/people/", typed)
    assert "no-store" in page["Cache-Control"]
    assert not Person.objects.get(username="night").has_usable_password()

    owner = Client()
    choose(owner, page.context["link"])
    assert owner.get("/directory/").context["user"].centre == cast.upper
    assert signs_in("NIGHT", NEW_PASSWORD)
    assert not works(page.context["link"])


@pytest.mark.parametrize("who", ["officer", "neighbour", "stranger"])
def test_nobody_else_gives_out_accounts(cast, who):
    with pytest.raises(PermissionDenied):
        add(cast.upper, getattr(cast, who))


def test_only_an_operator_adds_an_operator(cast, client):
    with pytest.raises(PermissionDenied):
        add(None, cast.secretariat, role=Role.OPERATOR)
    client.force_login(cast.operator)
    client.post("/accounts/operators/", {"name": "Desk", "username": "desk", "role": "operator"})
    assert Person.objects.get(username="desk").is_operator


@pytest.mark.parametrize("role", [Role.SECRETARIAT, Role.OPERATOR, "king"])
def test_an_alert_centre_has_only_officers_and_administrators(cast, role):
    assert "role" in refusal(add, cast.upper, cast.operator, role=role).message_dict
    assert "role" in refusal(people.change_role, cast.officer, role, by=cast.operator).message_dict


def test_an_administrator_at_the_secretariat_cannot_take_over_its_role(cast):
    clerk = person("clerk", cast.office, Role.ADMINISTRATOR)
    assert "role" in refusal(add, cast.office, clerk, role=Role.SECRETARIAT).message_dict
    with pytest.raises(PermissionDenied):
        people.issue_password_link(cast.secretariat, by=clerk, now=timezone.now())


@pytest.mark.parametrize("username", ["OFFICER", "two words", "", "x" * 151])
def test_a_taken_or_unusable_username_is_refused(cast, username):
    assert "username" in refusal(add, cast.upper, cast.operator, username).message_dict


def test_opening_a_link_does_not_use_it_up_or_end_the_old_password(cast):
    link = link_for(cast)
    assert works(link)
    assert works(link)
    assert signs_in("officer", PASSWORD)


def test_a_newer_link_ends_the_older(cast):
    older, newer = link_for(cast), link_for(cast)
    assert (works(older), works(newer)) == (False, True)


@pytest.mark.parametrize(("hours", "valid"), [(71, True), (73, False)])
def test_a_link_lasts_three_days(cast, hours, valid):
    link = link_for(cast)
    with time_machine.travel(timezone.now() + timedelta(hours=hours)):
        assert works(link) is valid


def test_a_new_role_ends_an_open_link(cast, client):
    link = link_for(cast)
    client.force_login(cast.administrator)
    client.post(f"/accounts/{cast.officer.pk}/", {"role": "administrator"})
    assert Person.objects.get(username="officer").role == Role.ADMINISTRATOR
    assert not works(link)


def test_a_short_password_is_refused(cast, client):
    assert "at least 12 characters" in choose(client, link_for(cast), "otter").text
    assert not signs_in("officer", "otter")


def test_nothing_that_a_deactivated_person_held_comes_back(cast, client):
    browser = Client()
    browser.force_login(cast.officer)
    link = link_for(cast)
    issue_token(cast.officer)
    client.force_login(cast.administrator)
    account = f"/accounts/{cast.officer.pk}/"

    client.post(account + "deactivate/")
    assert "Reactivate it first" in client.post(account + "link/", follow=True).text
    new_link = client.post(account + "reactivate/").context["link"]

    assert browser.get("/directory/").status_code == 302
    assert not signs_in("officer", PASSWORD)
    assert not cast.officer.tokens.filter(revoked_at=None).exists()
    assert (works(link), works(new_link)) == (False, True)


def test_nobody_locks_themselves_out(cast):
    me = cast.administrator
    with pytest.raises(PermissionDenied):
        people.deactivate_person(me, by=me, now=timezone.now())
    with pytest.raises(PermissionDenied):
        people.change_role(me, Role.OFFICER, by=me)


@pytest.mark.parametrize(("old", "changed"), [(PASSWORD, True), ("a wrong guess", False)])
def test_changing_a_password_takes_the_old_one(cast, client, old, changed):
    client.force_login(cast.officer)
    new = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    client.post("/accounts/password/", {"old_password": old} | new)
    assert signs_in("officer", NEW_PASSWORD) is changed


def test_signing_out_closes_the_pages(cast, client):
    client.force_login(cast.officer)
    client.post("/accounts/logout/")
    assert client.get("/directory/").url == "/accounts/login/?next=/directory/"
