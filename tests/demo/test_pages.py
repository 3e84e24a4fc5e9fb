import re

import pytest
from django.contrib.auth import get_user
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from alertplan.centres.models import Person
from messaging.delivery.models import Delivery
from tests.lists.keeping import lists

pytestmark = pytest.mark.usefixtures("as_demo")


def test_a_visitor_steps_into_any_centre_from_the_sign_in_page(rhine, client):
    assertContains(client.get("/", follow=True), 'formaction="/demo/as/rhine/R5/"')
    assert client.post("/demo/as/rhine/R5/", {"next": "/directory/"}).url == "/directory/"
    assert get_user(client).centre.code == "R5"

    lists(rhine.R6)
    assertContains(client.get("/demo/"), 'formaction="/demo/as/rhine/R6-1/"')
    assert client.post("/demo/as/rhine/R6-1/", {"next": "//elsewhere.example/"}).url == "/"
    assert get_user(client).centre.code == "R6-1"

    client.post("/demo/as/operator/")
    assert client.get("/system/").status_code == 200
    assert client.get("/demo/as/rhine/R5/").status_code == 405
    assert client.post("/demo/as/rhine/R9/").status_code == 404


def test_one_visitor_cannot_lock_the_next_one_out(rhine, client):
    client.post("/demo/as/rhine/R5/")
    Person.objects.update(is_active=False, role="officer", second_factor_since=timezone.now())
    client.post("/demo/as/rhine/R5/")
    assert client.get("/directory/").status_code == 200
    assert get_user(client).role == "administrator"


def test_a_mail_that_was_not_sent_is_shown_with_its_pdf_and_a_link_that_confirms(
    rhine, client, settings
):
    settings.EMAIL_IS_SET_UP = False
    warning = rhine.R6.warns(km=700, remarks="<b>Smells</b> of solvent")
    rhine.expect()
    address = f"/demo/sent/{Delivery.objects.get(address='r7@rhine.example').uuid}/"
    assertContains(client.get("/demo/sent/"), address)
    assertNotContains(client.get("/demo/sent/?channel=fax"), address)
    assertContains(client.get("/demo/sent/?channel=pigeon&page=x"), address)
    assertContains(client.get("/demo/"), "1 to confirm")

    page = client.get(address)
    assertContains(page, "shown in the demo, not sent")
    assertContains(page, "&lt;b&gt;Smells&lt;/b&gt; of solvent")
    assert client.get(f"{address}form.pdf").getvalue().startswith(b"%PDF")
    link = re.search(r'<a href="http://[^/]+(/c/[\w-]+/)"', page.text)[1]
    client.post(link, {"outcome": "understood"})
    assert rhine.R7.receipt_of(warning).confirmed_at


def test_a_repeat_is_shown_on_each_of_its_channels(rhine, client, clock):
    for channel in ("fax", "sms", "mms"):
        rhine.R7.centre.contacts.create(channel=channel, address="+447700900123")
    rhine.R6.warns(km=700)
    clock.advance(minutes=61)
    rhine.settle()
    repeats = Delivery.objects.filter(letter__purpose="repeat")
    assert {repeat.channel for repeat in repeats} == {"email", "fax", "sms", "mms", "voice"}
    for repeat in repeats:
        assertContains(client.get(f"/demo/sent/{repeat.uuid}/"), "to R7 Lelystad")
