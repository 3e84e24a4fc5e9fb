import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from rivers.places import Place
from rivers.reasons import Reason, Why
from rivers.routing import Hop, route
from tests.rivers.plans import DANUBE, ELBE, RHINE, codes, notes, routed


class TestAlongTheFlow:
    @pytest.mark.rule("RH2")
    def test_sandoz_reaches_every_other_centre(self):
        found = routed(RHINE, "R1", "Rhein", "159", bank="left")
        assert found.to == found.downstream == ("R2", "R3", "R4", "R5", "R6", "R7")
        assert (found.copy, found.responsible, found.notes) == (("S",), ("R1",), ())

    @pytest.mark.rule("RH2")
    def test_the_opposite_bank_is_warned_and_the_route_says_why(self):
        found = routed(RHINE, "R5", "rhine", 370, bank="left")
        assert str(found.reasons["R3"]) == "Its stretch reaches below the place, to km 437."

    @pytest.mark.rule("RH3")
    def test_a_search_asks_above_and_tells_below_and_the_opposite_bank_gets_both(self):
        found = routed(RHINE, "R4", "rhine", 500, bank="right", kind="search_and_warning")
        assert codes(found.upstream) == "R1 R2 R3 R5"
        assert codes(found.downstream) == "R5 R6 R7"
        assert found.to == ("R1", "R2", "R3", "R5", "R6", "R7")

    @pytest.mark.rule("RH4")
    def test_the_saar_is_routed_from_the_mouth_of_the_mosel_through_koblenz(self):
        found = routed(RHINE, "R5", "Sarre", 40)
        assert found.to == ("R6", "R7")
        assert [str(note) for note in found.notes] == [
            "Routed from the mouth of the Moselle, at km 592.",
            "R5 reports events from InfoPol Mosel-Saar, and only if they will affect the Rhine.",
        ]

    @pytest.mark.rule("RH4")
    def test_only_a_search_from_below_the_mosel_is_passed_into_it(self):
        assert Why.SEARCH_THROUGH in notes(routed(RHINE, "R6", "rhine", 732, kind="search"))
        assert Why.SEARCH_THROUGH not in notes(routed(RHINE, "R4", "rhine", 500, kind="search"))

    @pytest.mark.rule("RH4")
    def test_a_centre_that_the_tributary_passes_is_told_too(self):
        assert routed(RHINE, "R6", "lahn").to == ("R4", "R5", "R7")
        assert routed(RHINE, "R5", "lahn").to == ("R6", "R7")

    def test_an_unverified_mouth_is_noted(self):
        assert Why.UNVERIFIED_MOUTH in notes(routed(RHINE, "R2", "ill"))
        assert Why.UNVERIFIED_MOUTH not in notes(routed(RHINE, "R3", "neckar"))

    def test_just_below_an_unverified_limit_the_centre_above_is_offered(self):
        found = routed(RHINE, "R4", "rhine", 439, bank="right")
        assert (found.to, found.optional) == (("R5", "R6", "R7"), ("R3",))
        assert "R3 ends nearby, at km 437. That limit is unverified" in str(found.notes[0])

    def test_with_no_km_the_whole_of_the_senders_stretch_counts(self):
        found = routed(RHINE, "R5", "rhine", kind="search")
        assert codes(found.downstream) == "R3 R4 R6 R7"
        assert codes(found.upstream) == "R1 R2 R3 R4 R6"
        assert Why.NO_KM in notes(found)

    def test_a_report_from_anothers_stretch_reaches_that_centre(self):
        found = routed(RHINE, "R6", "rhine", 300, bank="left")
        assert found.to == ("R2", "R3", "R4", "R5", "R7")
        assert (found.responsible, notes(found)) == (("R2",), [Why.OUTSIDE_AREA])

    def test_the_last_km_of_the_river_still_has_its_centre(self):
        assert routed(RHINE, "R6", "rhine", 1032.8).to == ("R7",)

    def test_a_sender_with_no_stretch_and_no_km_warns_everyone(self):
        found = routed(RHINE, "S", "rhine")
        assert (found.to, found.copy) == (RHINE.alert_centres, ())

    def test_at_the_end_of_the_river_the_copy_is_all_and_the_route_says_so(self):
        found = routed(RHINE, "R7", "rhine", 900)
        assert (found.to, found.copy, found.needs_choice) == ((), ("S",), False)
        assert notes(found) == [Why.NOBODY_BELOW]

    def test_an_unlisted_water_is_routed_by_the_river_that_it_enters(self):
        found = routed(RHINE, "R4", "other", 900, flows_into="Main")
        assert found.to == ("R5", "R6", "R7")
        assert Why.UNLISTED_WATER in notes(found)

    def test_an_unlisted_water_that_leads_nowhere_known_needs_a_choice(self):
        found = routed(RHINE, "R4", "other")
        assert (found.to, found.needs_choice) == ((), True)


class TestRelayChain:
    @pytest.mark.rule("EL3")
    def test_kolin_goes_to_dresden_which_relays_it(self):
        found = routed(ELBE, "L1", "Labe", "920,6")
        assert (found.to, found.copy) == (("E1",), ("IKSE", "MZP"))
        assert found.hops == (Hop("E1", ("E2", "H1", "E3"), ("IKSE", "GMLZ")),)
        assert str(found.reasons["E3"]) == "E1 relays the message to it."

    @pytest.mark.rule("EL4")
    def test_a_german_centre_tells_all_below_it_and_nobody_relays(self):
        found = routed(ELBE, "E1", "elbe", 56)
        assert (found.to, found.hops) == (("E2", "H1", "E3"), ())

    @pytest.mark.rule("EL4")
    def test_the_opposite_bank_is_told_although_the_chain_omits_it(self):
        assert routed(ELBE, "E3", "elbe", 485, bank="left").to == ("H1",)
        assert "L1" in routed(ELBE, "E1", "elbe", 2, bank="left").to

    @pytest.mark.rule("EL5")
    def test_bavaria_reaches_hamburg_in_two_relays(self):
        assert routed(ELBE, "SE", "saale").hops == (
            Hop("S", ("E2",), ()),
            Hop("E2", ("H1", "E3"), ("IKSE", "GMLZ")),
        )

    @pytest.mark.rule("EL7")
    @pytest.mark.parametrize(
        ("sender", "km", "asked"),
        [
            ("L1", 800, ""),
            ("E1", 56, "L1"),
            ("E2", 327, "E1"),
            ("H1", 455, "E2"),
            ("E3", 620, "E2 H1"),
        ],
    )
    def test_unreported_pollution_also_goes_upstream(self, sender, km, asked):
        assert codes(routed(ELBE, sender, "elbe", km, kind="search").upstream) == asked

    @pytest.mark.rule("EL7")
    def test_a_threshold_goes_upstream_unless_it_was_reported_from_there(self):
        schmilka = (ELBE, "E1", "elbe", 12)
        assert routed(*schmilka, kind="threshold").upstream == ("L1",)
        assert "L1" not in routed(*schmilka, kind="threshold", reported_from_above=True).to

    @pytest.mark.rule("EL7")
    def test_a_search_on_the_saale_asks_up_the_saale(self):
        assert codes(routed(ELBE, "E2", "saale", kind="search").upstream) == "E1 S SE"

    def test_a_centre_that_is_asked_directly_is_not_relayed_to_as_well(self):
        found = routed(ELBE, "L1", "elbe", 327, kind="search")
        assert (found.downstream, found.upstream) == (("E1", "E2"), ("E2",))
        assert found.relay == ("H1", "E3")

    def test_a_report_from_far_above_the_sender_reaches_everyone_between(self):
        assert routed(ELBE, "E3", "elbe", 56).to == ("E1", "E2", "H1")

    def test_the_chain_needs_no_known_water(self):
        found = routed(ELBE, "L1", "other")
        assert (found.to, found.relay, found.needs_choice) == (("E1",), ("E2", "H1", "E3"), False)

    @pytest.mark.rule("EL20")
    def test_an_institute_sends_to_its_centre_which_relays_as_its_own(self):
        found = routed(ELBE, "PLA", "elbe", 920.6, kind="model_results")
        assert (found.to, found.copy) == (("L1",), ())
        assert found.hops == (
            Hop("L1", ("E1",), ("IKSE", "MZP")),
            Hop("E1", ("E2", "H1", "E3"), ("IKSE", "GMLZ")),
        )

    @pytest.mark.rule("EL20")
    def test_model_results_do_not_go_back_up_to_the_accident(self):
        found = routed(ELBE, "LHW", "elbe", 920.6, kind="model_results")
        assert (found.to, found.relay) == (("E2",), ("H1", "E3"))


class TestNeighbourTable:
    @pytest.mark.rule("DA4", "DA7")
    def test_baia_mare_goes_to_hungary_and_serbia_is_offered(self):
        found = routed(DANUBE, "PIAC-RO", "Someş")
        assert (found.to, found.optional, found.copy) == (("PIAC-HU",), ("PIAC-RS",), ("ICPDR",))
        assert found.hops == ()

    @pytest.mark.rule("DA4")
    def test_request_and_warning_uses_both_tables(self):
        found = routed(DANUBE, "PIAC-AT", "danube", kind="search_and_warning")
        assert (codes(found.upstream), codes(found.downstream)) == ("PIAC-DE", "PIAC-HU PIAC-SK")

    @pytest.mark.rule("DA4")
    def test_a_country_above_the_sender_is_never_offered_as_the_next(self):
        assert "PIAC-HR" not in routed(DANUBE, "PIAC-RO", "danube").optional

    @pytest.mark.rule("DA5")
    @pytest.mark.parametrize(
        ("kind", "sender", "river", "to"),
        [
            ("warning", "HU", "raab", "HR RO RS SK"),
            ("warning", "RS", "tisza", "BG HR RO"),
            ("warning", "AT", "lech", "DE"),
            ("warning", "HU", "somes", "RS"),
            ("warning", "SK", "uh", "HU"),
            ("warning", "RO", "olt", "BG MD RS UA-Iz"),
            ("warning", "BG", "timok", "RO RS"),
            ("search", "DE", "lech", "AT"),
            ("search", "BA", "una", "HR"),
        ],
    )
    def test_with_no_row_the_list_is_derived_and_says_so(self, kind, sender, river, to):
        found = routed(DANUBE, f"PIAC-{sender}", river, kind=kind)
        assert codes(found.to).replace("PIAC-", "") == to
        assert notes(found) == [Why.DERIVED]

    @pytest.mark.rule("DA5")
    def test_a_national_river_goes_by_the_row_of_the_water_that_it_enters(self):
        found = routed(DANUBE, "PIAC-RO", "other", flows_into="Szamos")
        assert found.to == ("PIAC-HU",)
        assert Why.DERIVED in notes(found)

    @pytest.mark.rule("DA5")
    @pytest.mark.parametrize(
        ("sender", "river", "kind"),
        [("DE", "danube", "search"), ("RO", "olt", "search"), ("RO", "other", "warning")],
    )
    def test_with_nobody_found_the_officer_chooses(self, sender, river, kind):
        found = routed(DANUBE, f"PIAC-{sender}", river, kind=kind)
        assert (found.to, found.needs_choice, notes(found)[-1]) == ((), True, Why.CHOOSE)

    @pytest.mark.rule("DA5")
    def test_serbia_continues_baia_mare_down_the_danube_and_not_back_up(self):
        found = routed(DANUBE, "PIAC-RS", "somes")
        assert codes(found.to) == "PIAC-BG PIAC-HR PIAC-RO"
        assert "PIAC-HU" in found.optional

    def test_a_place_below_the_sender_reaches_the_country_it_lies_in(self):
        assert codes(routed(DANUBE, "PIAC-DE", "danube", 1600).to) == "PIAC-AT PIAC-HU"


@pytest.mark.parametrize(
    ("sender", "kind", "field", "offered"),
    [
        ("R9", "warning", "sender", "R7"),
        ("R1", "threshold", "kind", "search"),
        ("R1", "note", "kind", "warning"),
    ],
)
def test_an_unknown_sender_or_kind_is_refused_with_the_known_ones(sender, kind, field, offered):
    with pytest.raises(ValidationError) as refusal:
        route(RHINE, sender=sender, kind=kind, place=Place("rhine", 100))
    assert offered in refusal.value.message_dict[field][0]


def test_a_stored_reason_names_the_river_in_the_readers_language():
    stored = routed(DANUBE, "PIAC-AT", "drava").reasons["PIAC-SI"].as_json()
    with translation.override("de"):
        assert "Drau." in str(Reason.from_json(stored))
