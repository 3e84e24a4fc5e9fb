import pytest

from tests.end_to_end.installation import Mailboxes, fall_quiet, let_pass, runs_once, staff

WARNING = {"kind": "warning", "report": {"river": "rhine", "km": 600}}


@runs_once
@pytest.mark.rule("RH6")
def test_a_kill_in_mid_send_and_a_night_of_outage_end_in_the_warning_and_one_repeat(
    new_site, smtp_server, wait_until
):
    site = new_site(migrated=True, EMAIL_URL=smtp_server.url)
    server = site.serve()
    token = staff(site, "rhine")["R5"]
    request = {"json": WARNING, "token": token, "headers": {"Idempotency-Key": "night"}}
    smtp_server.stall()
    accepted = site.post("/api/v1/messages/", **request)
    assert accepted.status_code == 201
    wait_until(lambda: smtp_server.attempts, "a mail to be under way")
    server.kill()
    smtp_server.accept()
    assert smtp_server.messages == []

    let_pass(site, hours=12)
    site.serve()
    assert site.post("/api/v1/messages/", **request).json()["id"] == accepted.json()["id"]
    fall_quiet(site)

    Mailboxes(smtp_server).expect("r6 r7 s  r6 r7  r5")
    first, repeat = smtp_server.messages_to("r7@rhine.example")
    assert first.attachments
    assert repeat.mail["Subject"].startswith(first.mail["Subject"])
    message = site.get(f"/api/v1/messages/{accepted.json()['id']}/", token=token).json()
    assert {r["centre"]: r["repeats"] for r in message["recipients"]} == {"R6": 1, "R7": 1, "S": 0}
