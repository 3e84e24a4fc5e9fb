"""An open incident goes on under a plan that no longer has the words of its place."""

import json

from django.urls import reverse

from rivers.plan_store import store_plan
from tests.rivers.plans import documents_of
from tests.timeline import addressed, holders

RESULTS = [{"name": "Dresden", "start_at": "12.03.2026 12:00"}]


def pages_open(desk, warning):
    pages = ["/", reverse("incident", args=[warning.incident_id])]
    return [desk.browser.get(page).status_code for page in pages] == [200, 200]


def test_a_renamed_km_system_holds_up_nothing(elbe):
    warning = elbe.L1.warns(km=920.6)
    text = json.dumps(documents_of("elbe")).replace('"cz"', '"czech"')
    store_plan(json.loads(text))
    assert pages_open(elbe.L1, warning)
    assert "E1" in addressed(elbe.L1.warns(warning, remarks="Still rising"))
    assert "L1" in addressed(elbe.PLA.sends("model_results", warning, profiles=RESULTS))
    elbe.L1.clears(warning, "moved_on")
    assert "E1" in holders(warning)


def test_a_tributary_that_is_no_longer_listed_holds_up_nothing(elbe):
    warning = elbe.L1.warns(river="bilina", place="Most")
    documents = documents_of("elbe")
    del documents["rivers"]["bilina"]
    store_plan(documents)
    assert pages_open(elbe.L1, warning)
    assert "L1" in addressed(elbe.PLA.sends("model_results", warning, profiles=RESULTS))
    assert "E1" in addressed(elbe.L1.warns(warning, river="other", water_name="Bílina"))
    elbe.L1.clears(warning, "moved_on")
    assert "E1" in holders(warning)
