import io

import pytest
from pypdf import PdfReader

from tests.end_to_end.installation import Mailboxes, fall_quiet, let_pass, runs_once, staff

KOLIN = {
    "kind": "warning",
    "report": {"river": "elbe", "km": 920.6, "place": "Kolín", "substances": [{"name": "Kyanid"}]},
}


@runs_once
@pytest.mark.rule("EL6", "EL8")
def test_celery_mails_relays_and_repeats_a_czech_warning(new_site, postgres, redis, smtp_server):
    site = new_site(DATABASE_URL=postgres.url, REDIS_URL=redis.url, EMAIL_URL=smtp_server.url)
    mail = Mailboxes(smtp_server)
    site.serve()
    assert site.health() == 503  # so whatever is sent from here on, Celery sends
    site.worker(), site.beat()
    tokens = staff(site, "elbe")
    site.wait_until_healthy()

    warning = site.post("/api/v1/messages/", json=KOLIN, token=tokens["L1"]).json()
    hamburg = mail.expect("e1 ikse mzp  e2 h1 e3 ikse gmlz")["e3"]
    assert hamburg.mail["Subject"].startswith("SOS LABE - SOS ELBE")
    assert "E1 Dresden" in hamburg.mail["From"]
    (pdf,) = hamburg.attachments.values()
    assert "Kyanid" in " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)

    listed = site.get(f"/api/v1/messages/?incident={warning['incident']}", token=tokens["E3"])
    (relay,) = listed.json()["results"]
    for code, message in [("E1", warning), ("E2", relay), ("E3", relay)]:
        path = f"/api/v1/messages/{message['id']}/confirm/"
        assert site.post(path, json={}, token=tokens[code]).ok
    mail.expect("l1 e1 e1")

    let_pass(site, hours=1)
    fall_quiet(site)
    late = mail.expect("h1  e1 l1")
    assert late["h1"].attachments == hamburg.attachments
    assert "H1" in late["l1"].mail["Subject"]
    assert [process for process in site.processes if "Traceback" in process.log] == []
