import pytest
from django.core.exceptions import PermissionDenied

from alertplan.centres.contacts import add_contact, rank_contact, switch_contact
from tests.centres.cast import centre
from tests.reading.refusals import refusal

PAGE = "/contacts/of/aa/A1/"


def add(cast, channel="sms", address="+44 7700 900123", **details):
    details.setdefault("by", cast.administrator)
    return add_contact(cast.upper, channel=channel, address=address, **details)


@pytest.mark.parametrize("channel", ["fax", "sms", "mms", "voice"])
def test_a_number_is_kept_in_e164(cast, channel):
    assert add(cast, channel, "0044 (0)20 7946-0123").address == "+442079460123"


@pytest.mark.parametrize(
    ("details", "field"),
    [
        ({"address": "07700 900123"}, "address"),
        ({"channel": "email", "address": "+44 7700 900123"}, "address"),
        ({"channel": "email", "address": "A1@AA.example"}, "address"),
        ({"channel": "pigeon"}, "channel"),
        ({"rank": 0}, "rank"),
        ({"rank": 10**9}, "rank"),
        ({"label": "x" * 101}, "label"),
    ],
)
def test_a_bad_or_doubled_contact_is_refused_by_field(cast, details, field):
    assert list(refusal(add, cast, **details).message_dict) == [field]
    assert cast.upper.contacts.count() == 1


@pytest.mark.parametrize("who", ["administrator", "secretariat", "operator"])
def test_those_who_look_after_a_centre_add_its_contacts(cast, who):
    assert add(cast, by=getattr(cast, who)).centre == cast.upper


@pytest.mark.parametrize("who", ["officer", "neighbour", "stranger"])
def test_nobody_else_changes_its_contacts(cast, who):
    by, spare = getattr(cast, who), add(cast, "fax")
    with pytest.raises(PermissionDenied):
        add(cast, by=by)
    with pytest.raises(PermissionDenied):
        rank_contact(spare, 2, by=by)
    with pytest.raises(PermissionDenied):
        switch_contact(spare, on=False, by=by)


def test_an_administrator_looks_after_the_centres_regional_services(cast):
    service = centre("aa", "W1", kind="service", parent=cast.upper)
    add_contact(service, channel="email", address="w1@aa.example", by=cast.administrator)
    assert service.address_on("email") == "w1@aa.example"


def test_the_last_way_to_a_person_cannot_be_switched_off(cast, client):
    cast.upper.contacts.create(channel="webhook", address="https://a1.example/hook")
    client.force_login(cast.administrator)
    page = client.post(f"/contacts/{cast.mailbox.pk}/off/", follow=True)
    assert "only way to reach A1 Upstream" in page.text
    assert cast.upper.address_on("email") == "a1@aa.example"


def test_a_contact_is_switched_off_and_on_again(cast, client):
    mobile = add(cast)
    client.force_login(cast.administrator)
    client.post(f"/contacts/{mobile.pk}/off/")
    assert cast.upper.number_to_ring == ""
    client.post(f"/contacts/{mobile.pk}/on/")
    assert cast.upper.number_to_ring == "+447700900123"


def test_adding_a_switched_off_contact_brings_it_back(cast):
    mobile = add(cast)
    switch_contact(mobile, on=False, by=cast.administrator)
    again = add(cast, label="on call")
    assert (again.pk, again.is_active, again.label) == (mobile.pk, True, "on call")


def test_contacts_are_listed_by_rank_and_then_by_channel(cast, client):
    voice, fax = add(cast, "voice"), add(cast, "fax")
    client.force_login(cast.administrator)
    page = client.post(f"/contacts/{cast.mailbox.pk}/rank/", {"rank": 2}, follow=True)
    assert page.context["contacts"] == [fax, voice, cast.mailbox]


def test_the_page_keeps_a_refused_number_and_links_to_it(cast, client):
    client.force_login(cast.administrator)
    page = client.post(PAGE, {"channel": "sms", "address": "07700 900123", "rank": 1})
    assert 'value="07700 900123"' in page.text
    assert 'href="#id_address"' in page.text
    assert "has no country code" in page.text


def test_an_officer_reads_the_contacts_but_gets_no_form(cast, client):
    client.force_login(cast.officer)
    page = client.get("/contacts/", follow=True)
    assert "a1@aa.example" in page.text
    assert "Add a contact" not in page.text
    typed = {"channel": "email", "address": "me@aa.example", "rank": 1}
    assert client.post(PAGE, typed).status_code == 403
