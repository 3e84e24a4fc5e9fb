import pytest

ASSESS, FORECAST = "/api/v1/plans/elbe/assessments/", "/api/v1/plans/elbe/forecast/"
USTI = {"river": "elbe", "km": 762, "km_system": "cz"}


@pytest.mark.rule("EL17")
def test_an_assessment_gives_the_index_and_its_reasons(elbe):
    api = elbe.L1.api

    def assessed(**substance):
        response = api.post(ASSESS, USTI | {"substances": [substance]}, format="json")
        assert response.status_code == 200, response.json()
        return response.json()

    found = assessed(name="Diesel", amount=12, unit="m3")
    assert (found["water_risk_index"], found["report_due"]) == (3.08, True)
    assert found["suggested_kind"] == "warning"
    assert "Diesel: 12 m³ give an index of 3.08." in found["reasons"]
    for typed in [
        {"name": "nafta", "amount": "12,0", "unit": "cbm", "hazard_class": ""},
        {"name": "12 m³ Diesel"},
        {"name": "ca. 12 m3 Diesel"},
        {"un_number": 1202, "amount": "12 000 l"},
        {"name": None, "hazard_class": 2, "amount": 12, "unit": "Tonnen"},
    ]:
        assert assessed(**typed)["water_risk_index"] == 3.08, typed

    found = assessed(name="Diesel", amount=999, unit="l")
    assert (found["water_risk_index"], found["report_due"]) == (1.9996, False)
    assert assessed(name="Diesel", amount="unknown")["water_risk_index"] is None
    assert assessed(amount=1, unit="kg")["water_risk_index"] == 0


def test_a_bad_assessment_names_the_field_and_the_cause(elbe):
    api = elbe.L1.api
    for given, field, cause in [
        ({"substances": [{"amount": "1.000", "unit": "l"}]}, "substances.0.amount", "two numbers"),
        ({"substances": [{"amount": -1, "unit": "l"}]}, "substances.0.amount", "less than zero"),
        ({"substances": [{"amount": [1], "unit": "l"}]}, "substances.0.amount", "not a number"),
        ({"substances": [{"amount": 1e300, "unit": "l"}]}, "substances.0.amount", "too large"),
        ({"substances": [{"amount": 1}]}, "substances.0.unit", "needs a unit"),
        ({"substances": [{"amount": 1, "unit": "pints"}]}, "substances.0.unit", "not a unit"),
        ({"substances": [{}, {"hazard_class": "4"}]}, "substances.1.hazard_class", "Choose one"),
        ({"substances": [{"cas": "71-43-3"}]}, "substances.0.cas", "A digit"),
        ({"substances": [{"duration": 1e9}]}, "substances.0.duration", "at most"),
        ({"substances": [{"amout": 1}]}, "substances", "Unknown field"),
        ({"substances": [{}] * 21}, "substances", "20"),
        ({"substances": "Diesel"}, "substances", "list"),
        ({"km": 5000}, "km", "not on the river"),
        ({"km": {"a": 1}}, "km", "not a number"),
        ({"river": "Thames"}, "river", "does not list"),
        ({"river": "unknown"}, "river", "which water"),
    ]:
        response = api.post(ASSESS, USTI | given, format="json")
        assert response.status_code == 400, given
        assert cause in str(response.json()[field]), given
    assert api.post(ASSESS, [1], format="json").status_code == 400


@pytest.mark.rule("EL19")
def test_a_forecast_lists_profiles_and_centres(elbe):
    api = elbe.L1.api

    def magdeburg(**query):
        found = api.get(FORECAST, USTI | query).json()
        return next(profile for profile in found["profiles"] if profile["km"] == 327)

    assert magdeburg(flow="MQ", amount_kg=1000) == {
        "name": "Magdeburg-Strombrücke",
        "km": 327,
        "km_system": "de",
        "front_hours": 95,
        "earliest_hours": 76,
        "latest_hours": 118.75,
        "peak_hours": 106.74,
        "end_hours": 117.56,
        "peak_mg_l": 0.0435,
    }
    assert magdeburg(flow="1500 m³/s") == magdeburg(flow="mhq")
    assert magdeburg()["peak_mg_l"] is None
    assert magdeburg(duration_hours=10)["end_hours"] == 127.56
    assert magdeburg(seen_km=56, seen_after_hours=20)["front_hours"] == 91

    found = api.get(FORECAST, USTI).json()
    assert [centre["centre"] for centre in found["centres"]] == ["E1", "E2", "H1", "E3"]
    assert "annex 7" in found["basis"]
    found = api.get(FORECAST, {"river": "elbe", "km": 623}).json()
    assert found["profiles"] == []
    assert "tidal" in found["basis"]


def test_a_bad_forecast_names_the_field_and_the_cause(elbe):
    api = elbe.L1.api
    for given, field, cause in [
        ({"flow": "HQ"}, "flow", "MNQ, MQ, MHQ"),
        ({"flow": "HQ100"}, "flow", "MNQ, MQ, MHQ"),
        ({"flow": "0"}, "flow", "more than zero"),
        ({"amount_kg": "nan"}, "amount_kg", "not a number"),
        ({"amount_kg": "-5"}, "amount_kg", "less than zero"),
        ({"duration_hours": "1e9"}, "duration_hours", "at most"),
        ({"seen_km": "56"}, "seen_after_hours", "how long"),
        ({"seen_after_hours": "5"}, "seen_km", "which km"),
        ({"seen_km": "800", "seen_after_hours": "5"}, "seen_km", "downstream"),
        ({"seen_km": "727", "seen_after_hours": "5"}, "seen_km_system", "more than once"),
        ({"km_system": "fr"}, "km_system", "cz, de"),
        ({"river": ""}, "river", "blank"),
    ]:
        response = api.get(FORECAST, USTI | given)
        assert response.status_code == 400, given
        assert cause in str(response.json()[field]), given


def test_only_the_plans_own_tokens_get_advice(rhine, client):
    assert rhine.R4.api.get(FORECAST, USTI).status_code == 404
    assert rhine.R4.api.post(ASSESS, USTI, format="json").status_code == 404
    assert client.get(FORECAST, USTI).status_code == 401
