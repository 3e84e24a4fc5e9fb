import email.policy
import smtplib
from io import BytesIO
from pathlib import Path
from urllib.parse import parse_qs, urlsplit
from zipfile import ZipFile

import pytest
from django.utils import timezone
from pypdf import PdfReader

from messaging.fallback.kit.contents import Contents
from messaging.fallback.kit.offline_page import render_offline_page
from messaging.models import Message
from tests.end_to_end.installation import STAFF, runs_once
from tests.inbound.post import REPLIES, arrives

PASSWORD = "night shift on the Rhine"
SIGN_IN = f"""
from alertplan.centres.models import Person
officer = Person.objects.get(username="r5@rhine.example")
officer.set_password({PASSWORD!r})
officer.save()
"""
REMARKS = "Ölsperre [Nr. 2] liegt.\n" + "Die Probe aus Děčín folgt. " * 30 + "Ende"


def downloaded(page, button):
    with page.expect_download() as download:
        page.click(button)
    return Path(download.value.path())


def fill(page, written):
    for name, text in written.items():
        page.locator(f'#form [name="{name}"]').first.fill(text)


@runs_once
@pytest.mark.rule("RH15", "RH16")
def test_a_warning_goes_out_from_the_kit_alone_and_comes_back_in_with_no_second_alarm(
    new_site, smtp_server, page, tmp_path
):
    site = new_site(migrated=True, EMAIL_URL=smtp_server.url)
    server = site.serve()
    token = site.shell(f"{STAFF.format(plan='rhine')}{SIGN_IN}print(tokens['R5'])").split()[-1]
    ZipFile(BytesIO(site.get("/api/v1/fallback-kit.zip", token=token).content)).extractall(tmp_path)
    server.kill()
    assert site.health() is None

    page.context.set_offline(True)
    page.goto((tmp_path / "alarm.html").as_uri())
    page.fill("#km", "370,5")
    page.select_option("#bank", "left")
    fill(page, {"place": "Wörth", "substances.0.name": "Heizöl", "substances.0.amount": "12 t"})
    fill(page, {"remarks": REMARKS, "sent.person": "Night shift"})
    page.check('[name="fish_kill.true"]')
    calls = [line.partition(":")[0] for line in page.locator("#calls li").all_inner_texts()]
    assert calls == [
        "Sie rufen R3 Göppingen an",
        "Sie rufen R4 Wiesbaden an",
        "Sie rufen R6 Düsseldorf an",
        "Bitten Sie R6, R7 Lelystad anzurufen",
    ]
    fax = " ".join(sheet.extract_text() for sheet in PdfReader(BytesIO(page.pdf())).pages)
    assert " ".join(REMARKS.split()) in " ".join(fax.split())
    assert "Sie rufen" not in fax

    draft = email.message_from_bytes(
        downloaded(page, "#eml").read_bytes(), policy=email.policy.SMTP
    )
    with smtplib.SMTP(smtp_server.host, smtp_server.port) as own_mail_server:
        own_mail_server.send_message(draft, "r5@rhine.example")
    (alarm,) = smtp_server.messages
    assert alarm.recipients == [f"{code}@rhine.example" for code in ("r3", "r4", "r6", "r7", "s")]
    assert alarm.mail["Subject"].strip().startswith("SOS - Rhein - Rhin - Rijn - Warnung")
    assert alarm.mail["Importance"] == "high"
    assert alarm.text.startswith("Warnung - Avertissement - Waarschuwing")
    kept = downloaded(page, "#save")
    time = page.input_value('[name="sent.time"]')

    page.context.set_offline(False)
    site.serve()
    page.goto(f"{site.url}/fallback/")
    page.fill("[name=username]", "r5@rhine.example")
    page.fill("[name=password]", PASSWORD)
    page.press("[name=password]", "Enter")
    page.set_input_files("[name=file]", kept)
    page.click("text=Read the file")
    page.fill('[name="confirmed_at.R6"]', time)
    page.click("text=Enter it, and send")
    page.wait_for_url("**/messages/*/")
    assert "Written without alertplan" in page.inner_text("main")

    (message,) = site.get("/api/v1/messages/", token=token).json()["results"]
    assert message["report"] == {
        "river": "rhine",
        "km": 370.5,
        "bank": "left",
        "place": "Wörth",
        "observed_at": message["report"]["observed_at"],
        "substances": [{"name": "Heizöl", "amount": 12, "unit": "t"}],
        "fish_kill": True,
        "remarks": REMARKS,
    }
    assert message["sent_at"] < message["entered_at"]
    incident = site.get(f"/api/v1/incidents/{message['incident']}/", token=token).json()
    assert (incident["state"], incident["held_by"]) == ("open", ["R5"])
    recipients = message["recipients"]
    awaited = [r["centre"] for r in recipients if r["confirm_by"] and not r["confirmed_at"]]
    assert awaited == ["R3", "R4", "R7"]
    # Deliveries commit with their message, so with none there can be no late mail either.
    assert [r["deliveries"] for r in recipients] == [[]] * 5
    assert smtp_server.messages == [alarm]


def test_the_offline_page_writes_a_cut_off_centres_mail_for_an_elbe_exercise(
    elbe, page, tmp_path, settings
):
    settings.REPLY_ADDRESS = REPLIES
    kit = Contents(elbe.L1.centre, timezone.now())
    (tmp_path / "alarm.html").write_text(render_offline_page(kit))
    page.goto((tmp_path / "alarm.html").as_uri())
    fill(page, {"place": "Kolín", "sent.date": "10.03.2026", "sent.time": "08:30"})
    page.fill("#km", "92o")
    assert page.is_visible("#km-problem")
    page.fill("#km", "920,6")
    page.check("#exercise")
    page.reload()
    offered = [box.get_attribute("value") for box in page.locator("#recipients input").all()]
    to_centres = parse_qs(urlsplit(page.get_attribute("#mailto", "href")).query)
    assert to_centres["subject"][0].startswith(elbe.plan.procedure.subjects.exercise)
    assert kit.code not in to_centres["body"][0]

    draft = downloaded(page, "#platform-eml").read_bytes()
    assert arrives(b"From: l1@elbe.example\r\n" + draft) == "report"
    warning = Message.objects.get(relay_of=None)
    assert warning.incident.is_exercise
    assert [warning.report[key] for key in ("km", "km_system", "place")] == [920.6, "cz", "Kolín"]
    assert sorted(r.centre.code for r in warning.recipients.all()) == sorted(offered)
