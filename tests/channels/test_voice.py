import subprocess
from xml.etree import ElementTree

import pytest

from alertplan.centres.models import Centre
from messaging.delivery.channels import voice
from messaging.delivery.models import Delivery, Letter
from tests.channels.wires import states
from tests.stand_ins.twilio import call_back, spoken

CATALOGUE = """
msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\\n"

msgid "If you have heard this, press %s."
msgstr "Pokud jste to slyšeli, stiskněte %s."
"""


@pytest.fixture
def warning(rhine):
    rhine.smtp.refuse("r7@rhine.example")
    return rhine.R6.warns(km=700, place="<Hangup/> & Köln", substances=[{"name": "Diesel"}])


@pytest.fixture
def call(rhine, warning, twilio):
    rhine.settle()
    return twilio.calls[0]


def test_a_call_reads_the_essentials_once_before_any_key_counts(call):
    verbs = list(ElementTree.fromstring(call["Twiml"]))
    assert [verb.tag for verb in verbs] == ["Pause", "Say", "Gather", "Gather", "Say"]
    assert "<Hangup/> & Köln" in verbs[1].text
    assert "What: Diesel" in verbs[1].text


def test_only_the_key_1_confirms_and_only_when_twilio_says_so(rhine, warning, call):
    assert "Diesel" in call.press("5")
    assert call_back(call.key_address, token="another", Digits="1").status_code == 403
    assert rhine.R7.receipt_of(warning).confirmed_at is None

    call.press("1")
    call.press("1")
    call.ends()
    assert [c.via for c in rhine.R7.receipt_of(warning).confirmations.all()] == ["voice"]
    assert states(rhine.R7, warning, "voice") == ["delivered"]


def test_voicemail_is_rung_again_and_the_sender_is_told(rhine, warning, call, twilio, clock):
    call.ends("completed")
    assert states(rhine.R7, warning, "voice") == ["queued no_key"]
    clock.advance(minutes=2)
    rhine.expect(call_to="R7")
    twilio.calls[-1].ends("no-answer")
    rhine.expect(undelivered_notice_to="R6")
    assert "nobody answered" in rhine.R6.mails[-1].text

    clock.advance(minutes=14)
    rhine.expect(call_to="R7")
    twilio.calls[-1].ends("busy")
    assert states(rhine.R7, warning, "voice") == ["failed busy"]
    assert rhine.R7.receipt_of(warning).confirmed_at is None


def test_a_key_press_that_is_reported_after_the_end_still_counts(rhine, warning, call, clock):
    call.ends()
    call.press("1")
    rhine.settle()
    clock.advance(minutes=5)
    rhine.expect()
    assert states(rhine.R7, warning, "voice") == ["delivered"]


def test_a_centre_that_has_confirmed_another_way_is_not_rung_again(rhine, warning, call, clock):
    rhine.R7.confirms(warning)
    rhine.settle()
    call.ends("no-answer")
    clock.advance(minutes=5)
    rhine.expect()


def test_a_call_whose_end_was_never_reported_is_found_by_asking(rhine, warning, call, clock):
    call.status = "no-answer"
    clock.advance(minutes=2)
    rhine.expect()
    assert states(rhine.R7, warning, "voice") == ["queued no_answer"]


def test_a_call_speaks_the_centres_language_where_it_is_translated(settings, tmp_path):
    folder = tmp_path / "cs/LC_MESSAGES"
    folder.mkdir(parents=True)
    subprocess.run(
        ["msgfmt", "-o", folder / "django.mo", "-"], input=CATALOGUE.encode(), check=True
    )
    settings.LOCALE_PATHS = [tmp_path]
    czech = voice.script_of(Letter(language="cs"))
    assert (czech.locale, czech.prompt) == ("cs-CZ", "Pokud jste to slyšeli, stiskněte 1.")

    settings.TWILIO_VOICES = {"cs": ("cs-CZ", "Other"), "fi": ("fi-FI", "Other")}
    assert voice.script_of(Letter(language="cs")).voice == "Other"
    assert voice.script_of(Letter(language="fi")).locale == "en-GB"


def test_every_centre_of_the_plans_has_a_voice(rhine, elbe, danube):
    assert set(Centre.objects.values_list("language", flat=True)) <= set(voice.VOICES)


def test_the_longest_text_stays_within_twilios_limit_and_an_exercise_says_so():
    letter = Letter(language="en", summary="\n".join(["&\x0b" + "&" * 900] * 9), is_exercise=True)
    twiml = voice.announcement(Delivery(letter=letter))
    assert len(twiml.encode()) <= 4000
    assert "This is an exercise." in spoken(twiml)
