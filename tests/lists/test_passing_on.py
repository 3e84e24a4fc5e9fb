"""Who hears of a message through a centre's list."""

import pytest
from django.http import Http404

from messaging import access
from messaging.lists.subscriptions import switch_service
from tests.lists.keeping import lists


@pytest.mark.rule("RH11")
def test_a_centres_list_passes_on_what_it_gets_by_kind_and_stretch(rhine):
    lists(rhine.R6, "Waterworks", unit="waterworks", kinds=["warning"], to_km=740)
    lists(rhine.R6, "District", from_km=700)

    rhine.R5.warns(km=600)
    rhine.expect(mail_to="R6 R7 S  R6-1")
    rhine.R5.informs(km=600)
    rhine.expect(mail_to="R6 R7 S")
    rhine.R6.warns(km=740)
    rhine.expect(mail_to="R7 S  R6-1 R6-2")
    rhine.R6.warns(km=740.1)
    rhine.expect(mail_to="R7 S  R6-2")


@pytest.mark.rule("RH11")
def test_a_copy_has_the_form_but_cannot_confirm_and_is_not_repeated(rhine, clock):
    lists(rhine.R7)
    warning = rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S  R7-1")
    (copy,) = rhine.R7_1.mails
    receipt = rhine.R7.receipt_of(warning)
    assert "R7 Lelystad" in copy.text
    assert receipt.token not in copy.text
    assert receipt.code not in copy.text
    assert next(iter(copy.attachments.values())).startswith(b"%PDF")

    clock.advance(minutes=61)
    rhine.expect(mail_to="R7", overdue_notice_to="R6")


def test_whoever_was_warned_gets_the_corrected_place_and_the_all_clear(rhine):
    lists(rhine.R6, "Above", kinds=["warning"], to_km=710)
    lists(rhine.R6, "Below", from_km=800)
    warning = rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S  R6-1")
    rhine.R6.warns(warning, km=720)
    rhine.expect(mail_to="R7 S  R6-1")
    rhine.R6.clears(warning, "danger_over")
    rhine.expect(mail_to="R7 S  R6-1")


def test_a_tributary_counts_at_its_mouth(rhine):
    lists(rhine.R6, from_km=690, to_km=710)
    rhine.R6.warns(river="wupper", place="Wuppertal")
    rhine.expect(mail_to="R7 S  R6-1")
    rhine.R6.warns(river="ruhr", place="Essen")
    rhine.expect(mail_to="R7 S")


def test_a_service_reads_what_was_passed_to_it_and_gets_nothing_while_switched_off(rhine):
    subscription = lists(rhine.R6)
    passed = rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S  R6-1")
    switch_service(subscription, on=False, by=rhine.R6.person)
    kept_back = rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S")

    assert access.message(rhine.R6_1.person, passed.pk) == passed
    with pytest.raises(Http404):
        access.message(rhine.R6_1.person, kept_back.pk)


def test_a_dead_address_on_the_list_is_told_to_the_centre_that_keeps_it(rhine, smtp_server):
    lists(rhine.R7)
    smtp_server.refuse("waterworks@r7.example")
    rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S", undelivered_notice_to="R7")


@pytest.mark.rule("EL23")
def test_each_centre_of_a_relay_passes_it_on_once(elbe):
    for desk in (elbe.L1, elbe.E1, elbe.E3):
        lists(desk)
    elbe.L1.warns(km=920.6, km_system="cz")
    elbe.expect(mail_to="E1 IKSE MZP  E2 H1 E3 IKSE GMLZ  L1-1 E1-1 E3-1")


@pytest.mark.rule("EL1", "EL23")
def test_a_stretch_open_upstream_reaches_across_the_change_of_km(elbe):
    lists(elbe.E1, "Intake", to_km=56, km_system="de")
    lists(elbe.E1, "District", from_km=10, to_km=56, km_system="de")
    elbe.L1.warns(km=762, km_system="cz")
    elbe.expect(mail_to="E1 IKSE MZP  E2 H1 E3 IKSE GMLZ  E1-1")


@pytest.mark.rule("DA13")
def test_the_expert_and_decision_units_hear_of_a_test_and_of_a_real_alarm(danube):
    lists(danube.PIAC_HU, "Experts", unit="expert")
    lists(danube.PIAC_HU, "Deciders", unit="decision")
    lists(danube.PIAC_HU, "Waterworks", unit="waterworks")
    lists(danube.PIAC_HU, "Keen", unit="waterworks", gets_exercises=True)

    danube.PIAC_SK.warns(km=1868, exercise=True)
    danube.expect(mail_to="PIAC-HU ICPDR  PIAC-HU-1 PIAC-HU-2 PIAC-HU-4")
    danube.PIAC_SK.warns(km=1868)
    danube.expect(mail_to="PIAC-HU ICPDR  PIAC-HU-1 PIAC-HU-2 PIAC-HU-3 PIAC-HU-4")


@pytest.mark.parametrize("ends", [(1850, 1700), (1700, 1850)])
def test_a_stretch_is_the_same_whichever_end_is_typed_first(danube, ends):
    lists(danube.PIAC_HU, from_km=ends[0], to_km=ends[1])
    danube.PIAC_SK.warns(km=1767)
    danube.expect(mail_to="PIAC-HU ICPDR  PIAC-HU-1")
    danube.PIAC_SK.warns(km=1868)
    danube.expect(mail_to="PIAC-HU ICPDR")
