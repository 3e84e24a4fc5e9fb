"""A duty officer's tasks from start to end, on each kind of device."""

import pytest
from playwright.sync_api import expect

from messaging.models import Incident
from tests.browser.window import DESKTOP, PHONE_WITHOUT_SCRIPT

on_each_device = pytest.mark.parametrize(
    "device", [DESKTOP, PHONE_WITHOUT_SCRIPT], ids=["desktop", "phone without script"]
)


@on_each_device
def test_a_warning_is_filed_confirmed_and_cleared(rhine, new_window, device):
    sender = new_window(rhine.R6, device)
    sender.press("Report a pollution")
    sender.field("River km").fill("776,5")
    sender.unfold("Bank")
    sender.field("right").check()
    sender.press("Continue to the details")
    sender.field("Substance").first.fill("Gas oil")
    sender.field("Amount released").first.fill("8 t")
    sender.press("Check before sending")
    sender.press("Send warning to R7")
    sender.sees("R7 waiting")
    rhine.expect(mail_to="R7 S")

    recipient = new_window(device=device)
    recipient.open(rhine.R7.link)
    button = recipient.page.locator("#understood")
    for fact in ("km 776.5", "Gas oil", "8 t"):
        line = recipient.page.locator(".essentials dd", has_text=fact).bounding_box()
        assert line["y"] + line["height"] < recipient.page.locator(".signing").bounding_box()["y"]
    box = button.bounding_box()
    assert box["y"] + box["height"] <= device["viewport"]["height"]
    recipient.press(button.inner_text())
    expect(button).to_have_count(0)

    sender.page.reload()
    sender.sees("R7 confirmed")
    sender.press("Give the all-clear")
    sender.page.get_by_label("Full: the source is stopped").check()
    sender.press("Check before sending")
    sender.sees("This message closes the incident.")
    sender.press("Send all-clear to R7")
    sender.sees("the danger is over")
    rhine.expect(mail_to="R7 S")
    assert not Incident.objects.get().is_open


@on_each_device
def test_a_search_is_sent_and_answered(rhine, new_window, device):
    window = new_window(rhine.R2, device)
    window.press("Report a pollution")
    window.field("Place").fill("Strasbourg")
    window.unfold("Not a warning")
    window.page.get_by_label("No, but others should know").check()
    window.page.get_by_label("The pollution comes from further up").check()
    window.press("Continue to the details")
    window.press("Check before sending")
    window.press("Send search to R1")
    window.sees("R1 Basel owes an answer")
    incident = window.page.url
    rhine.settle()

    window.sign_in(rhine.R1)
    window.press("Answer the search")
    window.field("yes").check()
    window.field("Findings").fill("A cooling circuit has leaked.")
    window.press("Check before sending")
    window.press("Send answer to R2")
    rhine.expect(mail_to="R2")

    window.sign_in(rhine.R2)
    window.open(incident)
    window.sees("R1 Basel answered")
    window.sees("A cooling circuit has leaked.")
