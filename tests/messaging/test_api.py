import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from rest_framework.test import APIClient

from alertplan.centres.models import Person
from messaging import access
from messaging.models import Message

DIESEL = {
    "kind": "warning",
    "title": "Diesel near Mannheim",
    "exercise": False,
    "report": {
        "river": "rhine",
        "km": 424.5,
        "bank": "right",
        "place": "Mannheim",
        "observed_at": "2026-03-10T04:42:00+01:00",
        "substances": [{"name": "Diesel", "amount": 12, "unit": "m3"}],
    },
}


def post(desk, path, body=None, **headers):
    return desk.api.post(f"/api/v1/{path}", body or {}, format="json", headers=headers)


def get(desk, path):
    return desk.api.get(f"/api/v1/{path}")


def test_the_story_through_the_api(rhine):
    response = post(rhine.R3, "messages/", DIESEL | {"also_to": ["R2"]})
    assert response.status_code == 201
    sent = response.json()
    assert (sent["reference"], sent["sender"], sent["report"]["km"]) == ("2026/R3/1", "R3", 424.5)
    rhine.expect(mail_to="R2 R4 R5 R6 R7 S")

    assert post(rhine.R5, f"messages/{sent['id']}/confirm/").status_code == 200
    recipients = {
        r["centre"]: r for r in get(rhine.R3, f"messages/{sent['id']}/").json()["recipients"]
    }
    expected = {
        "role": "to",
        "duties": ["confirm"],
        "confirm_by": "2026-03-10T09:00:00Z",
        "confirmed_at": "2026-03-10T08:00:00Z",
        "repeats": 0,
    }
    assert recipients["R5"].items() >= expected.items()
    assert [(d["channel"], d["state"]) for d in recipients["R5"]["deliveries"]] == [
        ("email", "sent")
    ]
    assert (recipients["S"]["role"], recipients["S"]["confirm_by"]) == ("copy", None)
    assert rhine.R5.link[3:-1] not in str(recipients)

    incident = f"incidents/{sent['incident']}/"
    assert get(rhine.R7, incident).json().items() >= {"state": "open", "held_by": ["R3"]}.items()
    over = {"kind": "all_clear", "incident": sent["incident"], "report": {"ground": "danger_over"}}
    assert post(rhine.R3, "messages/", over).status_code == 201
    assert get(rhine.R7, incident).json().items() >= {"state": "closed", "held_by": []}.items()
    listed = get(rhine.R7, f"messages/?incident={sent['incident']}").json()
    assert ([m["kind"] for m in listed["results"]], listed["next"]) == (
        ["warning", "all_clear"],
        None,
    )
    assert get(rhine.R7, f"{incident}journal/").json()["results"][-1]["event"] == "closed"


def test_a_retry_with_the_same_key_sends_once(rhine):
    first, second = (post(rhine.R3, "messages/", DIESEL, idempotency_key="a") for _ in range(2))
    assert (second.status_code, second.json()["id"]) == (201, first.json()["id"])
    other = post(rhine.R3, "messages/", DIESEL | {"title": "Petrol"}, idempotency_key="a")
    assert (other.status_code, list(other.json())) == (400, ["idempotency_key"])
    assert post(rhine.R4, "messages/", DIESEL, idempotency_key="a").status_code == 201
    assert Message.objects.count() == 2


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"kind": "panic"}, "kind", "Choose one of: warning"),
        ({"kind": "threshold"}, "kind", "no kind of message in this plan"),
        ({"kind": "all_clear"}, "incident", "Name the incident"),
        ({"sender": "R1"}, "sender", "cannot send in the name of R1"),
        ({"also_to": ["E1"]}, "also_to", "no centre of this plan"),
        ({"alsoto": ["R2"]}, "alsoto", "Unknown field"),
        ({"title": "x" * 201}, "title", "the limit is 200"),
        ({"incident": 10**30}, "incident", "less than"),
        ({"report": "Diesel"}, "report", "dictionary"),
        ({"report": {"river": "rhine", "km": 1500}}, "km", "not on the river"),
        ({"report": {"river": "rhine"}}, "km", "place"),
        (
            {"report": DIESEL["report"] | {"observed_at": "2027-01-01T00:00Z"}},
            "observed_at",
            "future",
        ),
    ],
)
def test_bad_input_names_the_field_and_the_cause(rhine, change, field, cause):
    response = post(rhine.R3, "messages/", DIESEL | change)
    assert response.status_code == 400
    assert cause in response.json()[field][0]
    assert not Message.objects.exists()


def test_what_one_may_not_see_does_not_exist(rhine, elbe):
    warning = rhine.R5.warns(km=600)
    message, incident = f"messages/{warning.pk}/", f"incidents/{warning.incident_id}/"
    paths = [message, f"{message}form.pdf", f"{message}form.txt", incident, f"{incident}journal/"]
    note = {"kind": "note", "incident": warning.incident_id, "report": {"remarks": "Hello"}}

    for desk in (rhine.R5, rhine.R7, rhine.S):
        assert {get(desk, path).status_code for path in paths} == {200}
    for desk in (rhine.R1, elbe.E1, elbe.S, elbe.IKSE):
        assert {get(desk, path).status_code for path in paths} == {404}
        assert get(desk, "messages/").json()["results"] == []
        assert get(desk, "incidents/").json()["results"] == []
        assert post(desk, f"{message}confirm/").status_code == 404
        assert post(desk, f"{incident}close/", {"reason": "Mine"}).status_code == 404
        assert post(desk, "messages/", note).status_code == 404


def test_an_operator_and_a_stranger_see_nothing(rhine):
    rhine.R5.warns(km=600)
    assert not access.messages(Person.objects.create(username="operator", role="operator"))
    assert APIClient().get("/api/v1/messages/").status_code == 401


def test_the_sender_cannot_confirm_for_a_recipient(rhine):
    warning = rhine.R5.warns(km=600)
    assert post(rhine.R5, f"messages/{warning.pk}/confirm/").status_code == 400
    assert not warning.recipients.exclude(confirmed_at=None).exists()


def test_the_form_is_there_before_any_worker_has_run(rhine):
    path = f"/api/v1/messages/{rhine.R5.warns(km=600).pk}/form.pdf"
    response = rhine.R6.api.get(path, headers={"Accept": "application/pdf"})
    assert response["Content-Type"] == "application/pdf"
    assert response.getvalue().startswith(b"%PDF")


def test_an_attachment_is_for_those_who_get_its_message(rhine):
    file = SimpleUploadedFile("lab.html", b"<script>alert(1)</script>")
    uploaded = rhine.R3.api.post("/api/v1/attachments/", {"file": file}).json()
    path = f"attachments/{uploaded['id']}/"
    assert get(rhine.R5, path).status_code == 404

    post(rhine.R3, "messages/", DIESEL | {"attachments": [uploaded["id"]]})
    response = get(rhine.R5, path)
    assert response.getvalue() == b"<script>alert(1)</script>"
    assert response["Content-Disposition"] == 'attachment; filename="lab.html"'
    assert get(rhine.R1, path).status_code == 404


def test_acts_on_an_incident(rhine):
    search = rhine.R2.sends("search_and_warning", km=200)
    incident = f"incidents/{search.incident_id}/"
    assert [s["asked"] for s in get(rhine.R2, incident).json()["searches"]] == ["R1", "R3"]
    assert [s["asked"] for s in get(rhine.R1, incident).json()["searches"]] == ["R1"]

    offered = post(rhine.R2, f"{incident}transfer/", {"to": "R3"}).json()
    assert offered["transfers"] == [{"from": "R2", "to": "R3"}]
    assert post(rhine.R3, f"{incident}transfer/accept/").json()["held_by"] == ["R3"]

    said = {"centre": "R7", "said_by": "the night shift"}
    rung = post(rhine.R2, f"messages/{search.pk}/confirm-by-telephone/", said).json()
    assert rung["recipients"][-2]["confirmations"][0]["via"] == "telephone"

    entry = post(rhine.R3, f"{incident}journal/", {"event": "action", "text": "Boom"}).json()
    correction = post(rhine.R3, f"{incident}journal/", {"corrects": entry["id"], "text": "Two"})
    assert (correction.status_code, correction.json()["corrects"]) == (201, entry["id"])

    refusal = post(rhine.R3, f"{incident}close/")
    assert refusal.json() == {
        "non_field_errors": ["A warning ends only with an all-clear. Send one."]
    }
    assert post(rhine.S, f"{incident}close/", {"reason": "Over"}).json()["state"] == "closed"


def test_listing_takes_as_many_queries_for_many_messages(rhine, django_assert_max_num_queries):
    for _ in range(6):
        rhine.R5.warns(km=600)
    api = rhine.S.api
    for path in ("messages", "incidents"):
        with django_assert_max_num_queries(10):
            assert len(api.get(f"/api/v1/{path}/").json()["results"]) == 6


def test_the_schema_is_valid_and_whole(tmp_path):
    schema = tmp_path / "schema.yaml"
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", schema)
    assert "/api/v1/messages/{id}/confirm/" in schema.read_text()
