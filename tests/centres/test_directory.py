import pytest
from django.http import Http404

from alertplan.centres.views.access import centre_or_404


def directory(client, person):
    client.force_login(person)
    return client.get("/directory/")


def test_the_directory_shows_the_own_plan_only(cast, client):
    page = directory(client, cast.neighbour).text
    assert "a1@aa.example" in page
    assert "Elsewhere" not in page


def test_an_operator_sees_every_plan(cast, client):
    page = directory(client, cast.operator).text
    assert "Upstream" in page
    assert "Elsewhere" in page


def test_centres_that_no_person_hears_are_named_on_top(cast, client):
    cast.lower.contacts.create(channel="email", address="old@aa.example", is_active=False)
    cast.lower.contacts.create(channel="webhook", address="https://a2.example/secret")
    page = directory(client, cast.officer)
    assert page.context["unreachable"] == [cast.lower, cast.office]
    assert "2 centres cannot be warned" in page.text
    assert "old@aa.example" not in page.text
    assert "a2.example" not in page.text


@pytest.mark.parametrize(("who", "status"), [("stranger", 404), ("neighbour", 403)])
def test_another_plan_finds_nothing_and_another_centre_is_refused(cast, client, who, status):
    client.force_login(getattr(cast, who))
    account, contact = f"/accounts/{cast.officer.pk}/", f"/contacts/{cast.mailbox.pk}/"
    pages = ["/contacts/of/aa/A1/", "/contacts/of/aa/A1/people/", account]
    buttons = [account + act for act in ("link/", "deactivate/", "reactivate/")]
    buttons += [contact + act for act in ("rank/", "on/", "off/")]
    answers = {url: client.get(url).status_code for url in pages}
    answers |= {url: client.post(url, {"rank": 2}).status_code for url in buttons}
    assert answers == dict.fromkeys(pages + buttons, status)


def test_a_code_that_no_database_can_hold_is_not_looked_up(cast, django_assert_num_queries):
    with django_assert_num_queries(0), pytest.raises(Http404):
        centre_or_404(cast.operator, "aa", "A\x001")
