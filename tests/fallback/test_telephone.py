import pytest

from forms_templates.renderings.script import script_of, spell
from messaging.fallback.views.telephone import calls_for
from tests.forms.samples import sheet, version


def chain(message):
    return " ".join(f"{call.by}>{call.to}" for call in calls_for(message))


@pytest.mark.rule("RH16")
def test_the_rhine_hands_a_call_on_and_rings_nobody_twice(rhine):
    assert chain(rhine.R1.warns(km=150)) == "R1>R2 R1>R3 R3>R4 R3>R5 R5>R6 R6>R7"
    assert chain(rhine.R3.warns(km=400, bank="right")) == "R3>R4 R3>R5 R5>R6 R6>R7"
    assert chain(rhine.R3.warns(km=100, bank="right")) == "R3>R1 R3>R2 R3>R4 R3>R5 R5>R6 R6>R7"
    assert chain(rhine.R5.warns(km=600)) == "R5>R6 R6>R7"
    warning = rhine.R5.warns(km=370, bank="left")
    assert chain(warning) == "R5>R3 R5>R4 R5>R6 R6>R7"
    all_clear = rhine.R5.clears(warning, "danger_over", reason="Bound")
    assert chain(all_clear) == chain(warning)

    page = rhine.R6.browser.get(f"/messages/{warning.pk}/telephone/").text
    assert "You ring R7 Lelystad" in page
    assert "R5 rings R4 Wiesbaden" in page
    assert rhine.R1.browser.get(f"/messages/{warning.pk}/telephone/").status_code == 404


def test_on_the_elbe_the_calls_follow_the_relays(elbe):
    warning = elbe.L1.warns(km=920.6)
    elbe.settle()
    addressed = {
        (message.sender.code, recipient.centre.code)
        for message in (warning, *warning.relayed_as.all())
        for recipient in message.recipients.filter(role="to")
    }
    assert warning.relayed_as.exists()
    assert sorted(calls_for(warning)) == sorted(addressed)


@pytest.mark.rule("EL16")
def test_the_elbes_script_follows_the_codes_and_spells_in_its_own_alphabet():
    alphabet = version("elbe").plan.fallback.alphabet
    script = script_of(sheet("elbe"), alphabet)
    cues = [line.cue for line in script.lines if line.cue]
    spelt = dict(pair for line in script.lines for pair in line.spelt)
    assert cues[:2] == ["Alpha 1", "Alpha 2"]
    assert [cue[0] for cue in cues] == sorted(cue[0] for cue in cues)
    assert spelt["Kolín"] == "KILO OSCAR LIMA INDIA (í) NOVEMBER"
    assert spelt["920.6"] == "NOVENINE BISSOTWO NADAZERO DECIMAL SOXISIX"
    assert spell("Z-1", alphabet) == "ZOULOU - UNAONE"


def test_an_exercise_is_called_one_first_and_last():
    script = script_of(sheet("rhine", exercise=True), version("rhine").plan.fallback.alphabet)
    assert script.opening[0] == script.closing[0] == "ÜBUNG / EXERCICE / OEFENING"
