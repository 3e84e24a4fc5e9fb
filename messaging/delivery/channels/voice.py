"""A telephone call, through Twilio. Only a key press shows that a person has heard it."""

from dataclasses import dataclass, replace

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from twilio.twiml.voice_response import Gather, VoiceResponse

from messaging.delivery import short_text
from messaging.delivery.channels import twilio_api
from messaging.delivery.channels.adapter import NoResultYet, Receipt
from messaging.delivery.models import Delivery, Letter
from messaging.delivery.problems import GiveUp, Problem, TryLater

CONFIRMING_KEY = "1"
RING_SECONDS = 45
KEY_SECONDS = 10
CALL_SECONDS = 300
REDIAL_SECONDS = 120
SPOKEN_LENGTH = 700
TWIML_LENGTH = 4000  # Twilio's limit
RETRY_CALLBACK = "#rc=3&rp=ct,rt,5xx"  # or a key press is lost while a web server restarts

SERBIAN = ("sr-RS", "Google.sr-RS-Standard-A")
VOICES = {
    "bg": ("bg-BG", "Google.bg-BG-Standard-B"),
    "cs": ("cs-CZ", "Google.cs-CZ-Wavenet-B"),
    "de": ("de-DE", "Polly.Marlene"),
    "en": ("en-GB", "Polly.Amy"),
    "fr": ("fr-FR", "Polly.Celine"),
    "hu": ("hu-HU", "Google.hu-HU-Wavenet-A"),
    "nl": ("nl-NL", "Polly.Lotte"),
    "ro": ("ro-RO", "Polly.Carmen"),
    "sk": ("sk-SK", "Google.sk-SK-Wavenet-B"),
    "sr": SERBIAN,
    "uk": ("uk-UA", "Google.uk-UA-Wavenet-A"),
    # We know of no voice for these. This one reads their spelling most nearly right.
    "bs": SERBIAN,
    "hr": SERBIAN,
    "sl": SERBIAN,
}
UNHEARD = {"busy": Problem.BUSY, "no-answer": Problem.NO_ANSWER, "completed": Problem.NO_KEY}


@dataclass(frozen=True)
class Script:
    """What a call says."""

    locale: str
    voice: str
    lines: list[str]
    prompt: str
    thanks: str
    goodbye: str

    def say(self, within: VoiceResponse | Gather, *lines: str) -> None:
        text = " ".join(line if line.endswith(".") else f"{line}." for line in lines)
        printable = "".join(c if c.isprintable() else " " for c in text)  # XML takes no others
        within.say(printable, language=self.locale, voice=self.voice)


class Voice(twilio_api.TwilioAdapter):
    def send(self, delivery: Delivery) -> Receipt:
        with twilio_api.sending() as twilio:
            call = twilio.calls.create(
                to=delivery.address,
                from_=settings.TWILIO["number"],
                twiml=announcement(delivery),  # so it is heard even if Twilio cannot reach us
                timeout=RING_SECONDS,
                time_limit=CALL_SECONDS,
                status_callback=twilio_api.callback("twilio-call-status", delivery),
            )
        return Receipt(provider_id=call.sid, can_be_traced=True)

    def has_arrived(self, delivery: Delivery) -> bool:
        with twilio_api.asking() as twilio:
            status = twilio.calls(delivery.provider_id).fetch().status
        raise failure_of(status) or NoResultYet(f"Twilio: {status}")


def script_of(letter: Letter) -> Script:
    with translation.override("en"):
        untranslated = _prompt(letter)
    with translation.override(letter.language):
        # Without a catalogue the words are English, and a foreign voice would garble them.
        language = "en" if _prompt(letter) == untranslated else letter.language
        locale, voice = settings.TWILIO_VOICES.get(language) or VOICES.get(language, VOICES["en"])
        lines = short_text.shorten(
            letter.summary.splitlines(), lambda cut: sum(map(len, cut)) <= SPOKEN_LENGTH
        )
        exercise = [_("This is an exercise.")] if letter.is_exercise else []
        return Script(
            locale,
            voice,
            lines=[_("This is an automatic call from alertplan."), *exercise, *lines, *exercise],
            prompt=_prompt(letter),
            thanks=_("Thank you. You have confirmed.") if letter.link else _("Thank you."),
            goodbye=_("No key was pressed, so this call does not count as heard."),
        )


def announcement(delivery: Delivery) -> str:
    script = script_of(delivery.letter)
    action = twilio_api.callback("twilio-key", delivery) + RETRY_CALLBACK

    def twiml(lines: list[str]) -> str:
        return _twiml(replace(script, lines=lines), action)

    return twiml(
        short_text.shorten(script.lines, lambda cut: len(twiml(cut).encode()) <= TWIML_LENGTH)
    )


def farewell(letter: Letter) -> str:
    script, response = script_of(letter), VoiceResponse()
    script.say(response, script.thanks)
    return str(response)


def failure_of(status: str) -> TryLater | GiveUp | None:
    """What a call's status means if no key was pressed. None while it goes on."""
    if status in UNHEARD:
        return TryLater(UNHEARD[status], pause=REDIAL_SECONDS)
    if status in ("failed", "canceled"):
        return GiveUp(Problem.BAD_ADDRESS, f"Twilio: {status}")
    return None


def _prompt(letter: Letter) -> str:
    if letter.link:
        return _("To confirm, press %s. To hear it again, press any other key.") % CONFIRMING_KEY
    return _("If you have heard this, press %s.") % CONFIRMING_KEY


def _twiml(script: Script, action: str) -> str:
    response = VoiceResponse()
    response.pause(length=1)
    script.say(response, *script.lines)  # once through before any key counts
    for lines in ([script.prompt], [*script.lines, script.prompt]):
        keypad = response.gather(
            input="dtmf", num_digits=1, finish_on_key="", timeout=KEY_SECONDS, action=action
        )
        script.say(keypad, *lines)
    script.say(response, script.goodbye)
    return str(response)
