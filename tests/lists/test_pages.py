import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from pytest_django.asserts import assertContains, assertNotContains

from alertplan.centres.models import Centre
from messaging.lists import subscriptions
from messaging.lists.terms import Terms
from messaging.models import Subscription
from tests.lists.keeping import administrator, lists

WATERWORKS = {
    "name": "Stadtwerke <Nord>",
    "unit": "waterworks",
    "channel": "email",
    "address": "intake@stadtwerke.example",
    "kinds": ["warning"],
    "to_km": "km 740,5",
}


@pytest.mark.rule("RH11")
def test_an_administrator_adds_changes_and_switches_off_a_waterworks(rhine):
    browser = administrator(rhine.R6).browser
    assertContains(browser.get("/distribution/", follow=True), "Nothing is passed on yet")

    listed = browser.post("/distribution/rhine/R6/add/", WATERWORKS, follow=True)
    assertContains(listed, "Stadtwerke &lt;Nord&gt;")
    assertContains(listed, "Down to km\xa0740.5")
    rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S  R6-1")

    assertContains(browser.get("/distribution/rhine/R6-1/change/"), 'value="740.5"')
    changed = WATERWORKS | {"name": "Stadtwerke", "from_km": "710"}
    listed = browser.post("/distribution/rhine/R6-1/change/", changed, follow=True)
    assertContains(listed, "From km\xa0710 to km\xa0740.5")
    assertNotContains(listed, "Nord")
    rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S")

    assertContains(browser.post("/distribution/rhine/R6-1/off/", follow=True), "switched off")
    assertContains(browser.post("/distribution/rhine/R6-1/on/", follow=True), "switched on")


def test_bad_input_is_named_beside_its_field_and_adds_nothing(rhine):
    lists(rhine.R6, "Taken")
    browser = rhine.R6.browser
    for field, typed, cause in [
        ("to_km", "1400", "not on the river"),
        ("from_km", "upstream", "upstream"),
        ("address", "intake at stadtwerke", "intake at stadtwerke"),
        ("name", " taken ", "already has a service of this name"),
        ("name", "x" * 201, "the limit is 200"),
        ("kinds", "threshold", "not one of the available"),
    ]:
        response = browser.post("/distribution/rhine/R6/add/", WATERWORKS | {field: typed})
        assert cause in response.context["form"].errors[field][0]
        assertContains(response, "km 740,5" if field != "to_km" else typed)
    no_stretch = browser.post("/distribution/rhine/R6/add/", WATERWORKS | {"from_km": "740.5"})
    assertContains(no_stretch, "The two ends are the same km.")
    assert [service.name for service in rhine.R6.centre.services.all()] == ["Taken"]


def test_a_river_with_two_km_systems_asks_which_is_meant(elbe):
    browser = administrator(elbe.E1).browser
    typed = WATERWORKS | {"to_km": "56"}
    assertContains(browser.post("/distribution/elbe/E1/add/", typed), "in which system")
    listed = browser.post("/distribution/elbe/E1/add/", typed | {"km_system": "de"}, follow=True)
    assertContains(listed, "Down to German km\xa056")


@pytest.mark.rule("EL23")
def test_a_service_that_the_plan_names_joins_the_list_under_its_own_name(elbe):
    browser = administrator(elbe.L1).browser
    assertContains(browser.get("/distribution/elbe/L1/"), "not on the list", count=2)
    browser.post("/distribution/elbe/PVL/change/", {"name": "Other", "unit": "service"})
    assert Subscription.objects.get().service.name == "Povodí Vltavy, státní podnik"
    elbe.L1.warns(km=762, km_system="cz")
    elbe.expect(mail_to="E1 IKSE MZP  E2 H1 E3 IKSE GMLZ  PVL")

    elbe.OL.centre.contacts.update(is_active=False)
    refused = browser.post("/distribution/elbe/OL/change/", {"unit": "service"})
    assertContains(refused, "has no contact yet")
    assert Subscription.objects.count() == 1


def test_a_service_that_no_working_channel_reaches_is_marked(rhine):
    browser = administrator(rhine.R6).browser
    by_sms = WATERWORKS | {"channel": "sms", "address": "+44 7700 900123"}
    assertContains(browser.post("/distribution/rhine/R6/add/", by_sms, follow=True), "not reached")


def test_who_sees_and_who_changes_a_list(rhine, elbe):
    lists(rhine.R6, "First")
    lists(rhine.R6, "Second")
    rhine.R6.person.role = "officer"
    rhine.R6.person.save()

    def statuses(desk):
        browser = desk.browser
        return (
            browser.get("/distribution/rhine/R6/").status_code,
            browser.get("/distribution/rhine/R6/add/").status_code,
            browser.get("/distribution/rhine/R6-1/change/").status_code,
            browser.post("/distribution/rhine/R6-1/on/").status_code,
        )

    assert statuses(rhine.S) == (200, 200, 200, 302)
    assert statuses(rhine.R6) == (200, 403, 403, 403)
    assert statuses(administrator(rhine.R5)) == (403, 403, 403, 403)
    assert statuses(administrator(rhine.R6_1)) == (403, 403, 403, 403)
    assert statuses(elbe.IKSE) == (404, 404, 404, 404)

    own_line = rhine.R6_1.browser.get("/distribution/", follow=True)
    assertContains(own_line, "first@r6.example")
    assertNotContains(own_line, "second@r6.example")


def test_only_a_service_is_listed_and_only_a_centre_keeps_a_list(rhine):
    lists(rhine.R6)
    assert rhine.S.browser.get("/distribution/rhine/R5/change/").status_code == 404
    with pytest.raises(ValidationError, match="no service of a centre"):
        subscriptions.change_service(rhine.R5.centre, terms=Terms(), by=rhine.S.person)
    with pytest.raises(PermissionDenied):
        lists(rhine.R6_1)


def test_a_full_list_says_its_limit(rhine, monkeypatch):
    monkeypatch.setattr(subscriptions, "MAX_SERVICES", 1)
    lists(rhine.R6, "First")
    with pytest.raises(ValidationError, match="at most 1 services"):
        lists(rhine.R6, "Second")
    assert Centre.objects.filter(parent=rhine.R6.centre).count() == 1
