"""What only the Elbe's plan has: thresholds, model results, and three outcomes."""

import io

import pytest
from django.core.exceptions import ValidationError
from pypdf import PdfReader

THRESHOLD = {"station": "schmilka", "thresholds": ["haloethers"]}


@pytest.mark.rule("EL5", "EL6")
def test_a_message_from_bavaria_makes_two_hops(elbe):
    warning = elbe.SE.warns(river="saale", place="Hof")
    elbe.expect(mail_to="S  E2  H1 E3 IKSE GMLZ")
    assert [relay.sender.code for relay in warning.relayed_as.all()] == ["S", "E2"]


@pytest.mark.rule("EL7")
def test_a_threshold_also_goes_upstream_unless_that_centre_has_reported(elbe):
    elbe.E1.sends("threshold", km=4, km_system="de", **THRESHOLD)
    elbe.expect(mail_to="L1 E2 H1 E3 IKSE GMLZ")

    known = elbe.L1.informs(km=762, km_system="cz")
    elbe.settle()
    elbe.E1.sends("threshold", known, km=4, km_system="de", **THRESHOLD)
    elbe.expect(mail_to="E2 H1 E3 IKSE GMLZ")


@pytest.mark.rule("EL15", "EL20")
def test_an_institutes_results_go_to_its_centre_which_relays_them(elbe):
    warning = elbe.L1.warns(km=762, km_system="cz")
    elbe.settle()
    dresden = {"name": "Dresden", "peak": 40, "peak_unit": "µg/l", "peak_basis": "measured"}
    elbe.PLA.sends("model_results", warning, profiles=[dresden])
    elbe.expect(mail_to="L1  E1 IKSE MZP  E2 H1 E3 IKSE GMLZ")
    assert "40 µg/l" in elbe.E3.mails[-1].text

    with pytest.raises(ValidationError, match="It may send: model_results"):
        elbe.PLA.warns(km=762, km_system="cz")


@pytest.mark.rule("EL8")
def test_a_confirmation_is_mailed_on_the_form_to_the_centre_that_it_came_from(elbe):
    information = elbe.H1.informs(km=450, bank="right")
    elbe.settle()
    elbe.E3.confirms(information)
    elbe.E3.confirms(information)
    elbe.expect(confirmation_to="H1")
    (pdf,) = elbe.H1.mails[-1].attachments.values()
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    assert "Officer of E3" in text
    assert "2026/Potsdam/1" in text


@pytest.mark.rule("EL9")
def test_only_understood_ends_the_wait(elbe, clock):
    warning = elbe.E2.warns(km=326, km_system="de")
    elbe.settle()
    elbe.H1.confirms(warning, "unreadable")
    elbe.H1.confirms(warning, "unreadable")  # a double click
    elbe.expect(mail_to="H1", confirmation_to="E2")
    elbe.E3.confirms(warning, "not_understood")
    elbe.expect(confirmation_to="E2")
    assert "E3 Hamburg: +44 20 7946 0104" in elbe.E2.mails[-1].text

    clock.advance(minutes=61)
    elbe.expect(mail_to="H1 E3", overdue_notice_to="E2")
    elbe.H1.confirms(warning)
    elbe.E3.confirms(warning)
    elbe.settle()
    clock.advance(hours=2)
    elbe.expect()


def test_other_plans_know_only_understood(rhine):
    with pytest.raises(ValidationError, match="a confirmation says: understood"):
        rhine.R7.confirms(rhine.R6.warns(km=700), "unreadable")
