import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from rivers.places import Place, describe, km_limits, locate, position
from rivers.stretches import next_holders, own_stretch, sharing
from tests.rivers.plans import DANUBE, ELBE, RHINE


def refusal(plan, sender, **typed):
    with pytest.raises(ValidationError) as raised:
        locate(plan, sender=sender, **typed)
    return {field: " ".join(texts) for field, texts in raised.value.message_dict.items()}


@pytest.mark.parametrize(
    ("plan", "river", "names"),
    [
        (DANUBE, "danube", ["Donau", "Dunaj", "DANUBE", " Dunărea ", "Дунав"]),
        (DANUBE, "somes", ["Someş", "Someș", "Szamos", "Samos"]),
        (ELBE, "elbe", ["Labe"]),
        (ELBE, "weisse-elster", ["Weiße Elster", "weisse elster"]),
        (RHINE, "mosel", ["Moselle", "Moezel"]),
    ],
)
def test_a_river_is_known_by_all_its_names(plan, river, names):
    assert {locate(plan, sender=None, river=name).river for name in names} == {river}


@pytest.mark.parametrize("typed", ["433,2", "km 433.2", "433.200", 433.2])
def test_a_km_is_read_as_people_type_it(typed):
    assert locate(RHINE, sender="R3", river="rhine", km=typed) == Place("rhine", 433.2)


def test_km_zero_is_a_km_and_a_blank_is_none():
    assert locate(RHINE, sender="R1", river="rhine", km=0).km == 0
    assert locate(RHINE, sender="R1", river="rhine", km=" ", bank="", km_system="").km is None
    assert Place.from_report({"river": "rhine", "km": 0, "bank": ""}) == Place("rhine", 0)


def test_every_fault_is_named_at_once_with_what_would_be_right():
    assert refusal(RHINE, "R1", river="rhine", km=1500, bank="north") == {
        "km": "1500 is not on the river (Rhine: km 0 to 1032.8).",
        "bank": "The bank is left, middle or right.",
    }


@pytest.mark.parametrize(
    ("typed", "field", "hint"),
    [
        ({"river": ""}, "river", "which water"),
        ({"river": "Elbbe"}, "river", "did you mean the Elbe"),
        ({"river": "Amazon"}, "river", '"other"'),
        ({"river": "other", "flows_into": "Amazon"}, "flows_into", "Saale"),
        ({"river": "elbe", "km": 5, "km_system": "pl"}, "km_system", "cz, de"),
        ({"river": "elbe", "km": 2000}, "km", "Czech km 726.6 to 1100; German km 0 to 727.73"),
        ({"river": "elbe", "km": 56, "km_system": "cz"}, "km", "Czech km 726.6 to 1100)"),
        ({"river": "saale", "km": -1}, "km", "0 to 1500"),
    ],
)
def test_a_bad_place_is_refused_beside_its_field(typed, field, hint):
    assert hint in refusal(ELBE, "E1", **typed)[field]


@pytest.mark.parametrize("km", ["nan", float("inf"), "near the bridge"])
def test_what_is_no_number_is_no_km(km):
    assert refusal(RHINE, "R1", river="rhine", km=km).keys() == {"km"}


@pytest.mark.rule("EL1")
class TestTwoKmSystems:
    @pytest.mark.parametrize(("czech", "german"), [(730, 0), (726.6, 3.4)])
    def test_they_meet_at_the_border(self, czech, german):
        assert position(ELBE, Place("elbe", czech, "cz")) == position(
            ELBE, Place("elbe", german, "de")
        )

    def test_czech_km_fall_and_german_km_rise_downstream(self):
        places = [(920.6, "cz"), (737, "cz"), (56, "de"), (727, "de")]
        positions = [position(ELBE, Place("elbe", *place)) for place in places]
        assert positions == sorted(set(positions))

    @pytest.mark.parametrize(
        ("sender", "km", "system"),
        [
            ("E2", 920.6, "cz"),
            ("L1", 56, "de"),
            ("L1", 727, "cz"),
            ("E3", 727, "de"),
            ("PLA", 727, "cz"),
        ],
    )
    def test_the_system_follows_from_the_km_or_the_senders_stretch(self, sender, km, system):
        assert locate(ELBE, sender=sender, river="elbe", km=km).km_system == system

    def test_a_km_in_both_and_outside_the_senders_stretch_is_asked_about(self):
        question = refusal(ELBE, "E2", river="elbe", km=727)["km_system"]
        assert "Czech km 727 (cz); German km 727 (de)" in question
        assert locate(ELBE, sender="E2", river="elbe", km=727, km_system="DE").km_system == "de"

    def test_a_place_is_shown_with_its_system(self):
        kolin = locate(ELBE, sender="L1", river="elbe", km=920.6)
        assert describe(ELBE, kolin) == "Elbe, Czech km 920.6"
        with translation.override("cs"):
            assert describe(ELBE, kolin) == "Labe, český km 920.6"

    def test_each_has_its_own_limits(self):
        assert km_limits(ELBE, "elbe") == [(726.6, 1100), (0, 727.73)]
        assert km_limits(ELBE, "elbe", "de") == [(0, 727.73)]


def test_a_tributary_counts_at_its_mouth_whatever_its_own_km():
    assert position(RHINE, Place("saar", 40)) == position(RHINE, Place("rhine", 592))
    assert position(RHINE, Place("other", 40, flows_into="rhine")) is None


def test_an_unlisted_water_is_described_by_where_it_goes():
    place = Place("other", 3, bank="left", flows_into="main")
    assert describe(RHINE, place) == "Other water, flowing into the Main, km 3, left bank"


def test_a_centres_own_stretch_spans_both_banks_in_flow_order():
    assert own_stretch(RHINE, "R6") == (639.24, 865.5, None)
    assert own_stretch(ELBE, "L1") == (1100, 726.6, "cz")
    assert own_stretch(ELBE, "SE") is None


@pytest.mark.rule("RH10")
def test_centres_share_a_stretch_when_they_face_or_overlap_each_other():
    assert sharing(RHINE, "R3") == ("R1", "R2", "R5")
    assert sharing(RHINE, "R4") == ("R5",)


@pytest.mark.rule("RH9")
@pytest.mark.parametrize(
    ("holder", "km", "holders"),
    [
        ("R1", None, ("R2", "R3")),
        ("R3", 437, ("R4", "R5")),
        ("R4", 544, ("R5",)),
        ("R5", 600, ("R6",)),
        ("R6", None, ("R7",)),
        ("R7", None, ()),
    ],
)
def test_the_rhines_alarm_passes_to_those_just_below_the_cleared_km(holder, km, holders):
    cleared_to = None if km is None else Place("rhine", km)
    assert next_holders(RHINE, holder=holder, cleared_to=cleared_to) == holders


@pytest.mark.rule("EL12")
def test_the_elbes_alarm_passes_down_the_chain():
    after = {c: next_holders(ELBE, holder=c, cleared_to=None) for c in ELBE.alert_centres}
    assert {code: " ".join(holders) for code, holders in after.items()} == {
        "L1": "E1", "E1": "E2", "E2": "E3", "H1": "E3", "E3": "", "SE": "S", "S": "E2",
    }  # fmt: skip


def test_a_table_of_neighbours_leaves_the_next_holder_to_the_warning():
    assert next_holders(DANUBE, holder="PIAC-RO", cleared_to=None) is None
