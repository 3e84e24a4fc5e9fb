import json

import pytest
from django.core.exceptions import PermissionDenied

from alertplan.centres.models import Centre, CentreKind
from messaging.measurements.models import Value
from tests.measurements.deliveries import measures

RHINE = "/api/v1/plans/rhine"
CADMIUM = {
    "station": "worms",
    "measured_at": "2026-03-10T07:00:00Z",
    "parameter": "cadmium",
    "value": 0.0042,
    "unit": "mg/l",
}


def post(desk, *values, **more):
    return desk.api.post(f"{RHINE}/measurements/", {"values": values, **more}, format="json")


def means(desk, **query):
    return desk.api.get(f"{RHINE}/stations/worms/daily-means/", {"parameter": "Cd"} | query)


def test_a_station_posts_values_and_its_centre_acknowledges_the_alert(rhine):
    assert post(rhine.R5, CADMIUM, dry_run=True).status_code == 200
    rhine.expect()
    others = {"value": "<0.4", "unit": "µg/l"}, {"value": None}, {"parameter": "caffeine"}
    answer = post(rhine.R5, CADMIUM, *(CADMIUM | other for other in others))
    found = answer.json()
    assert (answer.status_code, found["new"], found["without_number"]) == (201, 2, 1)
    assert found["unknown_parameters"] == [{"name": "caffeine", "values": 1}]
    assert post(rhine.R5, CADMIUM).json()["new"] == 0
    rhine.expect(measurement_notice_to="R5")

    [day] = means(rhine.R6).json()["results"]
    assert (day["mean"], day["worst"], day["beyond"], day["exceeded"]) == (2.2, 4.2, 1, False)
    [alert] = rhine.R5.api.get(f"{RHINE}/measurements/alerts/").json()["results"]
    assert (alert["id"], alert["worst"], alert["is_waiting"]) == (*found["alerts"], 4.2, True)
    address = f"{RHINE}/measurements/alerts/{alert['id']}/acknowledge/"
    assert rhine.R6.api.post(address).status_code == 403
    assert rhine.R5.api.post(address).json()["is_waiting"] is False


def test_a_bad_value_is_named_by_position_and_key_and_nothing_is_stored(rhine):
    for key, bad in [
        ("value", "1,250"),
        ("value", True),
        ("value", 1e300),
        ("unit", "furlong"),
        ("measured_at", "soon"),
        ("station", "\x00"),
        ("colour", "red"),
    ]:
        answer = post(rhine.R5, CADMIUM, CADMIUM | {key: bad})
        assert answer.status_code == 400, bad
        assert {at: list(causes) for at, causes in answer.json()["values"].items()} == {"1": [key]}
    assert not Value.objects.exists()


def test_text_that_no_database_takes_is_refused_also_of_an_unknown_station(rhine):
    for bad in ("\ud800", "4\x00", "4" * 65):
        body = json.dumps({"values": [CADMIUM | {"station": "Mainz", "value": bad}]})
        answer = rhine.R5.api.post(f"{RHINE}/measurements/", body, content_type="application/json")
        assert (answer.status_code, list(answer.json()["values"]["0"])) == (400, ["value"])


def test_a_loggers_mark_for_no_value_neither_alerts_nor_holds_back_an_alert(rhine):
    marks = [CADMIUM | {"parameter": "lead", "value": mark} for mark in (-999, -777.0, 999999999)]
    assert post(rhine.R5, CADMIUM, *marks).json()["without_number"] == 3
    rhine.expect(measurement_notice_to="R5")


def test_a_service_neither_delivers_nor_sees_what_no_person_has_checked(rhine):
    [alert] = post(rhine.R5, CADMIUM).json()["alerts"]
    Centre.objects.create(
        plan="rhine", code="WORKS", kind=CentreKind.SERVICE, parent=rhine.R5.centre
    )
    api, browser = rhine.WORKS.api, rhine.WORKS.browser
    answers = [
        post(rhine.WORKS, CADMIUM | {"parameter": "lead", "value": 1}),
        means(rhine.WORKS),
        api.get(f"{RHINE}/measurements/alerts/"),
        browser.get("/measurements/"),
        browser.get("/measurements/upload/"),
        browser.get(f"/measurements/alerts/{alert}/"),
    ]
    assert [answer.status_code for answer in answers] == [404] * 6
    with pytest.raises(PermissionDenied):
        measures(rhine.WORKS, 40, parameter="lead")
    rhine.expect(measurement_notice_to="R5")


def test_requests_have_limits(rhine):
    assert "at most 10000" in post(rhine.R5, *[{}] * 10_001).json()["values"][0]
    assert post(rhine.R5).status_code == 400
    for query in ({"days": 367}, {"until": "0001-01-01"}, {"parameter": "caffeine"}):
        assert list(means(rhine.R5, **query).json()) == list(query)


def test_a_wrong_delivery_is_taken_back_by_its_own_centre(rhine):
    address = f"{RHINE}/measurements/batches/{post(rhine.R5, CADMIUM).json()['batch']}/"
    assert rhine.R6.api.delete(address).status_code == 403
    assert rhine.R5.api.delete(address).status_code == 204
    assert means(rhine.R5).json()["results"] == []
    assert post(rhine.R5, CADMIUM).json()["new"] == 1


def test_another_plan_sees_and_delivers_nothing(rhine, elbe):
    [alert] = post(rhine.R5, CADMIUM).json()["alerts"]
    assert len(rhine.R1.api.get(f"{RHINE}/stations/").json()["results"]) == 6
    api = elbe.E1.api
    answers = [
        post(elbe.E1, CADMIUM),
        means(elbe.E1),
        api.get(f"{RHINE}/stations/"),
        api.get(f"{RHINE}/measurements/alerts/"),
        api.post(f"/api/v1/plans/elbe/measurements/alerts/{alert}/acknowledge/"),
        elbe.E1.browser.get(f"/measurements/alerts/{alert}/"),
        elbe.E1.browser.get("/measurements/stations/worms/"),
    ]
    assert {answer.status_code for answer in answers} == {404}
