import pytest
from django.test import Client, RequestFactory
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from alertplan.centres import people, throttle
from alertplan.centres.models import Change
from tests.centres.cast import PASSWORD


def sign_in(client, password=PASSWORD, username="officer", address="192.0.2.1"):
    typed = {"username": username, "password": password}
    return client.post("/accounts/login/", typed, REMOTE_ADDR=address)


def code_of(person):
    device = TOTPDevice.objects.get(user=person)
    return f"{totp(device.bin_key):06}"


def gets_in(client):
    return client.get("/directory/").status_code == 200


@pytest.fixture
def recovery_codes(cast, clock):
    """The officer has a second factor."""
    client = Client()
    client.force_login(cast.officer)
    client.get("/accounts/second-factor/")
    page = client.post("/accounts/second-factor/", {"code": code_of(cast.officer)})
    assert gets_in(client)
    clock.advance(seconds=30)
    return page.context["codes"]


def test_guessing_locks_one_name_at_one_address_for_five_minutes(cast, client, clock):
    answers = [sign_in(client, "guess", name).status_code for name in ["officer", "OFFICER"] * 5]
    assert answers == [200] * 9 + [429]
    assert "five minutes" in sign_in(client).text
    assert not gets_in(client)

    assert sign_in(Client(), address="192.0.2.2").status_code == 302
    assert sign_in(Client(), username="administrator").status_code == 302
    clock.advance(minutes=4)
    assert sign_in(client).status_code == 429
    clock.advance(minutes=2)
    assert sign_in(client).status_code == 302


@pytest.mark.parametrize(
    ("proxies", "forwarded", "expected"),
    [
        (0, "192.0.2.9", "127.0.0.1"),
        (1, "198.51.100.1, 192.0.2.9", "192.0.2.9"),
        (2, "198.51.100.1, 192.0.2.9", "198.51.100.1"),
        (1, "", "127.0.0.1"),
        (1, "2001:db8::1:2:3:4", "2001:db8::"),
        (1, "::ffff:192.0.2.9", "192.0.2.9"),
        (1, "unknown", None),
    ],
)
def test_only_our_own_proxies_are_believed(settings, proxies, forwarded, expected):
    settings.PROXIES = proxies
    request = RequestFactory().get("/", headers={"X-Forwarded-For": forwarded})
    assert throttle.address_of(request) == expected


def test_the_password_alone_opens_nothing_once_there_is_a_second_factor(
    cast, client, recovery_codes
):
    sign_in(client)
    second_step = client.get("/directory/").url
    assert second_step == "/accounts/code/?next=/directory/"
    assert client.get("/pulse/", headers={"HX-Request": "true"}).status_code == 401
    assert client.post("/accounts/second-factor/").url.startswith("/accounts/code/")

    page = client.post(second_step, {"code": code_of(cast.officer)}, follow=True)
    assert page.request["PATH_INFO"] == "/directory/"


def test_a_code_works_once_and_wrong_ones_slow_the_next_try(cast, client, clock, recovery_codes):
    sign_in(client)
    client.post("/accounts/code/", {"code": code_of(cast.officer)})
    other = Client()
    sign_in(other)
    assert "used already" in other.post("/accounts/code/", {"code": code_of(cast.officer)}).text
    assert "too many" in other.post("/accounts/code/", {"code": "000000"}).text
    assert gets_in(client)
    assert not gets_in(other)


def test_a_recovery_code_stands_in_once(cast, client, recovery_codes):
    other = Client()
    for browser in (client, other):
        sign_in(browser)
        browser.post("/accounts/code/", {"code": f" {recovery_codes[0].upper()}"})
    assert gets_in(client)
    assert not gets_in(other)
    assert Change.objects.last().event == "recovery_code_used"


def test_a_password_link_does_not_get_round_the_second_factor(cast, client, recovery_codes):
    cast.officer.refresh_from_db()
    link = people.issue_password_link(
        cast.officer, by=cast.administrator, now=cast.officer.second_factor_since
    )
    password = "heron sluice meadow"
    client.post(client.get(link).url, {"new_password1": password, "new_password2": password})
    assert client.get("/directory/").url.startswith("/accounts/code/")


def test_only_the_centres_own_administrator_removes_a_lost_second_factor(
    cast, client, recovery_codes
):
    address = f"/accounts/{cast.officer.pk}/second-factor/remove/"
    client.force_login(cast.neighbour)
    assert client.post(address).status_code == 403
    client.force_login(cast.administrator)
    client.post(address)

    owner = Client()
    sign_in(owner)
    assert gets_in(owner)


def test_its_owner_removes_it_only_with_a_code(cast, client, clock, recovery_codes):
    sign_in(client)
    client.post("/accounts/code/", {"code": recovery_codes[0]})
    assert "wrong" in client.post("/accounts/second-factor/", {"code": "nothing"}).text
    client.post("/accounts/second-factor/", {"code": code_of(cast.officer)})
    cast.officer.refresh_from_db()
    assert cast.officer.second_factor_since is None


def test_the_second_step_leads_to_no_other_site(cast, client):
    client.force_login(cast.officer)
    assert client.get("/accounts/code/?next=//elsewhere.example/").url == "/"
