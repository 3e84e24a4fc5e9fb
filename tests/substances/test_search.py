import pytest
from django.core.exceptions import ValidationError

from rivers.plan_files import build_plan
from rivers.substances.catalogue import lookup, search
from rivers.substances.lists import Source, listed
from tests.rivers.plans import documents_of
from tests.substances.registers import load, row

pytestmark = pytest.mark.django_db

# Elbe plan, annex 5, sheet 2: the kg or litres from which the index is 1.
INDEX_1_FROM = {
    "Öle (nicht spezifiziert)": 100,
    "Erdöl": 100,
    "Diesel": 100,
    "Benzin, Ottokraftstoffe, NICHT als krebserzeugend (H350) gekennzeichnet": 100,
    "Benzin, Ottokraftstoffe, als krebserzeugend (H350) gekennzeichnet": 10,
    "Erdöldestillationsrückstand": 100,
    "Leichtes Heizöl": 100,
    "Motorenöl": 100,
    "Hydrauliköl": 100,
    "Pflanzenöl": 1000,
    "Jauche": 1000,
    "Gülle": 1000,
    "Tenside": 1000,
    "Ammoniak": 100,
    "Säure": 1000,
    "Lauge": 1000,
    "Kommunales Abwasser": 10_000,
    "Industrielles Abwasser": 1000,
    "Löschwasser": 1000,
    "Aschesuspensionen": 10_000,
}


def names(typed, plan=None):
    return [substance.name for substance in search(typed, plan)]


@pytest.mark.rule("EL17")
@pytest.mark.parametrize(("name", "amount"), INDEX_1_FROM.items())
def test_each_mixture_of_the_elbe_plan_has_the_class_of_its_row(name, amount):
    found = lookup(name)
    assert found.hazard_class == {10: "3", 100: "2", 1000: "1", 10_000: "none"}[amount]
    assert (found.source, found.verified) == (Source.MIXTURES, True)


def test_only_the_twenty_mixtures_are_shipped_as_verified():
    assert sum(substance.verified for substance in listed(None)) == len(INDEX_1_FROM) == 20


def test_every_shipped_name_finds_its_own_substance():
    owners = {}
    for substance in listed(None):
        for key in substance.keys:
            if not key.startswith("un-"):
                assert owners.setdefault(key, substance.name) == substance.name


@pytest.mark.rule("DA16")
@pytest.mark.parametrize(
    "typed",
    ["benzo", "BENZOL", "benzene", "Benzeen", "бензол", "71-43-2", "CAS 71432", "1114", "un1114"],
)
def test_a_substance_is_found_by_name_cas_or_un_number(typed):
    assert names(typed)[0] == "Benzene"


def test_a_wrong_check_digit_is_named_and_finds_nothing():
    with pytest.raises(ValidationError, match="A digit in “71-43-3” is wrong"):
        search("71-43-3")
    assert lookup("71-43-3") is None


@pytest.mark.parametrize("typed", ["Benzin", "UN 1203"])
def test_of_several_substances_that_may_be_meant_the_most_hazardous_counts(typed):
    assert lookup(typed).hazard_class == "3"


@pytest.mark.parametrize("typed", ["Dies", "", "%", "x" * 3000])
def test_a_class_is_never_guessed_from_a_part_of_a_name(typed):
    assert lookup(typed) is None


def test_whole_names_come_first_then_beginnings_then_the_rest():
    load(row(1, "Methylfoobar", 1), row(2, "Foobarsäure", 1), row(3, "Foobar", 1))
    assert names("foobar") == ["Foobar", "Foobarsäure", "Methylfoobar"]


def test_a_search_gives_fifty_at_most_in_a_fixed_number_of_queries(django_assert_max_num_queries):
    load(*(row(number, f"Foobar {number}x", 1) for number in range(300)), row(999, "Foobar", 2))
    with django_assert_max_num_queries(4):
        found = names("foobar")
    assert (len(found), found[0]) == (50, "Foobar")


def test_the_register_corrects_the_starter_list_under_every_name():
    assert (lookup("Tolueen").hazard_class, lookup("Tolueen").verified) == ("2", False)
    load(row(1, "Toluol", 3, cas="108-88-3", synonyms="Phenylmethan"))
    for typed in ("Tolueen", "Phenylmethan", "108-88-3", "UN 1294"):
        found = lookup(typed)
        assert (found.name, found.hazard_class, found.verified) == ("Toluene", "3", True)
    assert names("Toluol") == ["Toluene"]


def test_a_plans_own_class_holds_over_the_register():
    load(row(1, "Toluol", 3, cas="108-88-3", synonyms="Phenylmethan"))
    own = [{"names": {"en": "Our solvent"}, "hazard_class": 1, "cas": "108-88-3"}]
    plan = build_plan(documents_of("rhine") | {"substances": own})
    assert [lookup(name, plan).hazard_class for name in ("Tolueen", "Phenylmethan")] == ["1", "1"]


def test_the_page_and_the_api_search_alike(danube):
    browser, api = danube.PIAC_HU.browser, danube.PIAC_HU.api
    page = browser.get("/substances/", {"q": "toluol"}).text
    assert "108-88-3" in page
    assert "unverified" in page
    assert "Diesel" not in page
    assert "Diesel" in browser.get("/substances/").text
    assert "No substance matches" in browser.get("/substances/", {"q": "?"}).text
    assert "A digit in “71-43-3” is wrong" in browser.get("/substances/", {"q": "71-43-3"}).text

    address = "/api/v1/plans/danube/substances/"
    [found] = api.get(address, {"q": "Gázolaj"}).json()["results"]
    assert (found["name"], found["hazard_class"], found["un"]) == ("Diesel", "2", ["1202"])
    refused = api.get(address, {"q": "71-43-3"})
    assert (refused.status_code, list(refused.json())) == (400, ["q"])
