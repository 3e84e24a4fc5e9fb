"""What only a browser shows: the advice while one types, and fields that fill themselves."""

import pytest
from django.conf import settings
from django.test import Client
from playwright.sync_api import expect

from alertplan.centres.models import Centre, Person, Role
from rivers.plan_store import store_plan
from tests.rivers.plans import documents_of


@pytest.mark.rule("EL17", "EL19")
def test_an_officer_types_diesel_at_czech_km_762_and_sees_the_advice(live_server, page):
    store_plan(documents_of("elbe"))
    client = Client()
    centre = Centre.objects.get(code="L1")
    client.force_login(Person.objects.create(username="l1", centre=centre, role=Role.OFFICER))
    session = client.cookies[settings.SESSION_COOKIE_NAME]
    page.context.add_cookies(
        [{"name": session.key, "value": session.value, "url": live_server.url}]
    )

    def field(name):
        return page.locator(f'[name="{name}"]')

    page.goto(f"{live_server.url}/file/")
    field("km").fill("762")
    page.get_by_role("button", name="Continue to the details").click()
    field("substances.0.name").fill("nafta")
    expect(page.locator("#substances option").first).to_have_attribute("value", "Diesel")

    field("substances.0.name").fill("Diesel")
    field("substances.0.amount").fill("12 m³")
    page.locator("summary", has_text="When it was noticed").click()
    field("observed_at").fill("10.03.2025 04:00")
    advice = page.locator("#advice")
    expect(advice).to_contain_text("3.08 water risk index")
    expect(advice).to_contain_text("A report is due")
    expect(advice).to_contain_text("At the border with E1 Dresden")
    expect(field("expected_arrival_at")).to_have_value("10.03.2025 12:00 CET")
    expect(field("expected_arrival_basis")).to_have_value("alertplan")

    field("expected_arrival_at").fill("10.03.2025 11:00")
    field("observed_at").fill("10.03.2025 05:00")
    expect(advice).to_contain_text("10.03.2025 13:00 CET")
    expect(field("expected_arrival_at")).to_have_value("10.03.2025 11:00")
    expect(field("expected_arrival_basis")).to_have_value("")
