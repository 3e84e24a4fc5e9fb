import re

from django.utils import timezone

from alertplan.centres.permissions import command_line
from civil_protection.public_warning import drafting
from civil_protection.public_warning.models import Bulletin, Issue
from messaging.lists.subscriptions import change_service
from messaging.lists.terms import Terms
from tests.browser.window import PHONE, PHONE_WITHOUT_SCRIPT
from tests.public_warning.land import cap, parameters

CODE = "Code from your authenticator app"


def a_rhine_warning(land, **options):
    change_service(land.DISTRICT.centre, terms=Terms(gets_exercises=True), by=command_line())
    report = {
        "place": "Outlet of the works",
        "substances": [{"name": "Benzene"}],
        "remarks": "Internal",
    }
    message = land.river.R4.warns(km=500, bank="right", title="Internal title", **report, **options)
    land.settle()
    return message


def record_decision(window):
    window.field("Function").select_option(label="Head of staff")
    window.field("Name").fill("The decider")
    window.field("By telephone").check()
    window.press("Check before sending")


def sign(window, desk, button):
    window.page.get_by_label(CODE).fill(desk.code)
    window.press(button)


def test_a_rhine_warning_becomes_a_drinking_water_warning_and_is_lifted(
    transactional_db, land, new_window
):
    message = a_rhine_warning(land)
    district, full, public = (
        new_window(land.DISTRICT),
        new_window(land.FULL, PHONE),
        new_window(device=PHONE_WITHOUT_SCRIPT),
    )
    district.open(message.incident.get_absolute_url())
    district.press("Warn the public")
    district.field("The names of the substances").check()
    district.press("Write the warning")

    district.field("Regional media").check()
    for x, y in [(400, 100), (550, 250), (550, 100), (400, 250)]:
        district.page.locator("#map").click(position={"x": x, "y": y})
    district.field("Name of the drawn area").fill("Along the bank")
    record_decision(district)
    district.sees("The outline crosses itself")
    assert Bulletin.objects.get().draft.area_name == "Along the bank"
    district.page.get_by_role("button", name="Remove the last corner").click()
    district.press("Check before sending")
    district.sees("Level II, medium")
    district.sees("Trinken Sie kein Leitungswasser.")
    sign(district, land.DISTRICT, "Propose it to Sample full")
    district.sees("Not sent yet")
    land.expect(proposal_notice_to="FULL")

    full.open("/")
    full.press("Check the proposal")
    sign(full, land.FULL, "Release and send the warning")
    land.expect(mail_to="APP RADIO", sent_notice_to="DISTRICT")
    public.open("/warnings/")
    public.sees("Affected water: Rhine. Substance: Benzene.")
    public.open(re.search(r"/a/[\w-]+/", land.river.RADIO.mails[-1].text)[0])
    public.press("Acknowledge it")

    district.page.reload()
    district.sees("Sample radio acknowledged the warning.")
    district.press("Write the all-clear")
    record_decision(district)
    sign(district, land.DISTRICT, "Propose it to Sample full")
    full.open("/public-warnings/")
    full.press("Check the proposal")
    sign(full, land.FULL, "Release and send the all-clear")
    land.expect(mail_to="APP RADIO", sent_notice_to="DISTRICT")
    public.open("/warnings/")
    public.sees("All-clear: Drinking water may be contaminated")

    warning, all_clear = (issue.bulletin for issue in Issue.objects.all())
    assert cap(warning, "severity")[0] == "Severe"
    assert "BBK-EVC-069" in cap(warning, "value")
    assert cap(warning, "identifier")[0] in cap(all_clear, "references")[0]
    assert not re.search(f"Internal|Outlet|{message.incident.reference}", warning.issue.cap)


def test_a_river_exercise_can_only_become_an_exercise(land):
    incident = a_rhine_warning(land, exercise=True).incident_id
    draft = drafting.start(
        template="drinking_water", incident=incident, by=land.DISTRICT.person, now=timezone.now()
    )
    assert draft.warning.mode == "exercise"
    assert "Benzene" not in str(draft.typed)


def test_a_colleagues_change_is_not_overwritten_or_sent_unseen(land):
    draft, browser = land.FULL.drafts(), land.FULL.browser
    seen, page = draft.revision, draft.get_absolute_url()
    land.FULL.changes(draft, level=1)
    refused = browser.post(f"{page}edit/", {"revision": seen, "headline_de": "Mine"}).text
    assert "changed this meanwhile" in refused
    assert 'value="Mine"' in refused
    refused = browser.post(
        page, {"act": "send", "send-revision": seen, "send-code": land.FULL.code}
    ).text
    assert "changed this meanwhile" in refused
    assert not Issue.objects.exists()
    poll = browser.get(page, {"standing": "as it was"}, headers={"HX-Request": "true"})
    assert poll["HX-Redirect"] == page


def test_a_warning_of_an_event_that_its_sender_named_is_lifted_on_the_page(land):
    warning = land.FULL.sends(land.FULL.drafts(category="other", event="Meteorit"))
    all_clear = land.FULL.follows(warning, "all_clear")
    browser, address = land.FULL.browser, f"{all_clear.get_absolute_url()}edit/"
    page = browser.get(address)
    filled = [field for field in page.context["form"] if field.value()]
    shown = {field.name: field.value() for field in filled if f'name="{field.name}"' in page.text}
    assert browser.post(address, shown).status_code == 302
    all_clear.refresh_from_db()
    assert parameters(land.FULL.sends(all_clear))["hazard"] == "Meteorit"
