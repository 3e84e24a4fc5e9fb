import re

import pytest
from django.test import Client

from alertplan.centres import tasks
from alertplan.centres.models import Person
from tests.centres.cast import PASSWORD
from tests.centres.test_people import NEW_PASSWORD, choose, signs_in, works

pytestmark = pytest.mark.rule("RH18")

ADDRESS = "night@aa.example"


@pytest.fixture
def smtp(cast, smtp_server, settings, clock):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = smtp_server.host, smtp_server.port
    Person.objects.filter(pk=cast.officer.pk).update(email="officer@aa.example")
    return smtp_server


def links(smtp, address):
    tasks.mail_links()
    return [re.search(r"http\S+", mail.text)[0] for mail in smtp.messages_to(address)]


def invite(cast, client, address=ADDRESS):
    client.force_login(cast.administrator)
    typed = {"name": "Night desk", "username": "night", "role": "officer", "email": address}
    return client.post("/contacts/of/aa/A1/people/", typed, follow=True)


def test_an_invitation_goes_by_mail_and_its_sender_never_sees_the_link(cast, client, smtp):
    page = invite(cast, client)
    [link] = links(smtp, ADDRESS)
    assert "/accounts/password/M" not in page.text
    choose(Client(), link)
    assert signs_in("night", NEW_PASSWORD)
    assert len(links(smtp, ADDRESS)) == 1


def test_a_bad_address_is_refused_and_opens_no_account(cast, client, smtp):
    assert "email" in invite(cast, client, "night at aa").context["form"].errors
    assert not Person.objects.filter(username="night").exists()


def test_a_mail_that_fails_shows_on_the_account_and_is_tried_again(cast, client, smtp, clock):
    smtp.refuse(ADDRESS)
    invite(cast, client)
    assert links(smtp, ADDRESS) == []
    account = f"/accounts/{Person.objects.get(username='night').pk}/"
    assert "No such mailbox" in client.get(account).text

    smtp.accept()
    clock.advance(minutes=6)
    assert works(*links(smtp, ADDRESS))
    assert "No such mailbox" not in client.get(account).text


def test_without_mail_the_link_is_shown(cast, client, settings):
    settings.EMAIL_IS_SET_UP = False
    assert works(invite(cast, client).context["link"])


@pytest.mark.parametrize("typed", ["Officer", "OFFICER@aa.example"])
def test_a_forgotten_password_is_reset_by_mail(client, smtp, typed):
    client.post("/accounts/reset/", {"account": typed})
    [link] = links(smtp, "officer@aa.example")
    choose(client, link)
    assert signs_in("officer", NEW_PASSWORD)


def test_a_stranger_who_asks_learns_nothing_floods_nobody_and_ends_no_password(client, smtp):
    pages = []
    for name in ("officer", "nobody", "administrator", "officer"):
        pages.append(client.post("/accounts/reset/", {"account": name}).text)
        tasks.mail_links()
    assert len(set(pages)) == 1
    assert len(smtp.messages) == 1
    assert signs_in("officer", PASSWORD)


def test_a_deactivated_account_gets_no_link(cast, client, smtp):
    invite(cast, client)
    client.post(f"/accounts/{Person.objects.get(username='night').pk}/deactivate/")
    client.post("/accounts/reset/", {"account": "night"})
    assert links(smtp, ADDRESS) == []


def test_a_changed_address_ends_the_link_mailed_to_the_old_one(cast, client, smtp):
    invite(cast, client)
    [link] = links(smtp, ADDRESS)
    account = f"/accounts/{Person.objects.get(username='night').pk}/"
    client.post(account, {"role": "officer", "email": "day@aa.example"})
    assert not works(link)
    client.post(f"{account}invite/")
    assert works(*links(smtp, "day@aa.example"))
