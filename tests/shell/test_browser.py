"""What only a browser shows: the scripts at work under the Content-Security-Policy."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests.centres.cast import PASSWORD


def sign_in(page, url):
    page.goto(url)
    page.get_by_label("Username").fill("administrator")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("navigation", name="Main menu").wait_for()


@pytest.fixture
def contacts(live_server, cast, page):
    """The contacts page, on a phone, with a clock that the test moves."""
    complaints = []
    page.on("console", lambda line: complaints.append(line.text))
    page.set_viewport_size({"width": 360, "height": 740})
    page.clock.install()
    sign_in(page, f"{live_server.url}/contacts/")
    page.wait_for_load_state()
    yield page
    assert [line for line in complaints if "Content Security Policy" in line] == []


def next_poll(page):
    page.clock.fast_forward(10_000)


def test_a_page_says_so_while_it_has_lost_the_server(contacts):
    banner = contacts.get_by_text("The server does not answer")
    expect(banner).to_be_hidden()
    contacts.route("**/pulse/*", lambda route: route.abort())
    next_poll(contacts)
    expect(banner).to_be_visible()
    contacts.unroute("**/pulse/*")
    next_poll(contacts)
    expect(banner).to_be_hidden()


def test_what_was_typed_survives_a_lost_sign_in(contacts, live_server):
    contacts.get_by_label("Address or number").fill("night@aa.example")
    Session.objects.all().delete()
    next_poll(contacts)
    with contacts.expect_popup() as opened:
        contacts.get_by_role("link", name="Sign in again").click()
    sign_in(opened.value, f"{live_server.url}/directory/")

    contacts.get_by_role("button", name="Add the contact").click()
    expect(contacts.get_by_role("status")).to_contain_text("night@aa.example")


def test_a_second_click_is_ignored_for_a_moment_only(contacts):
    # Listening on the window hears the page's own verdict, and then keeps the page from leaving.
    contacts.evaluate("""() => {
        window.sent = 0;
        addEventListener("submit", (e) => { sent += !e.defaultPrevented; e.preventDefault(); });
    }""")
    button = contacts.get_by_role("button", name="Add the contact")
    button.dblclick()
    assert contacts.evaluate("sent") == 1
    contacts.clock.fast_forward(5_000)
    button.click()
    assert contacts.evaluate("sent") == 2


def test_an_error_leads_to_its_field_and_fits_a_phone(contacts):
    address = contacts.get_by_label("Address or number")
    address.fill("x" * 200)
    contacts.get_by_role("button", name="Add the contact").click()
    expect(contacts.locator(".error-summary")).to_be_focused()
    contacts.get_by_role("link", name="is not an e-mail address").click()
    expect(address).to_be_focused()
    assert contacts.evaluate("document.documentElement.scrollWidth") == 360
