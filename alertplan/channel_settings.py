"""Reading the settings of the channels other than mail. docs/channels.md explains them."""

import re

from django.core.exceptions import ImproperlyConfigured

from alertplan.environment import text

HOST = r"(?:[a-zA-Z0-9][a-zA-Z0-9.-]*|\[[0-9a-fA-F:]+\])(?::\d{1,5})?"
ORIGIN = rf"https?://{HOST}/?"


def twilio() -> dict[str, str]:
    """The account, or nothing."""
    account = {
        "account_sid": _like("ALERTPLAN_TWILIO_ACCOUNT_SID", r"AC[0-9a-f]{32}", "AC and 32 digits"),
        "auth_token": text("ALERTPLAN_TWILIO_AUTH_TOKEN"),
        "number": _like("ALERTPLAN_TWILIO_NUMBER", r"\+[1-9]\d{6,14}", "+447700900000"),
    }
    if not any(account.values()):
        return {}
    if missing := [f"ALERTPLAN_TWILIO_{key.upper()}" for key in account if not account[key]]:
        raise ImproperlyConfigured(f"Twilio also needs {' and '.join(missing)}.")
    usual = "https://api.twilio.com"
    api_url = _like("ALERTPLAN_TWILIO_API_URL", ORIGIN, usual) or usual
    return account | {"api_url": api_url.rstrip("/")}


def twilio_voices() -> dict[str, tuple[str, str]]:
    """For a language, its locale and the name of a voice."""
    voice = r"([a-z]{2})-[A-Z]{2}=[\w.-]+"
    example = "cs-CZ=Google.cs-CZ-Standard-B,de-AT=Polly.Hannah-Neural"
    pairs = (item.split("=") for item in _list("ALERTPLAN_TWILIO_VOICES", voice, example))
    return {locale[:2]: (locale, name) for locale, name in pairs}


def fax_gateway(*, mail_is_set_up: bool) -> str:
    shape = r"[\w.+=-]*\{(number|digits)\}[\w.+=-]*@[a-zA-Z0-9.-]+"
    gateway = _like(
        "ALERTPLAN_FAX_GATEWAY", shape, "{number}@fax.example or 00{digits}@fax.example"
    )
    if gateway and text("ALERTPLAN_HYLAFAX_SERVER"):
        raise ImproperlyConfigured(
            "Set ALERTPLAN_FAX_GATEWAY or ALERTPLAN_HYLAFAX_SERVER, but not both."
        )
    if gateway and not mail_is_set_up:
        raise ImproperlyConfigured(
            "ALERTPLAN_FAX_GATEWAY is reached by mail: set EMAIL_URL or ALERTPLAN_EMAIL_PROVIDER."
        )
    return gateway


def fax_gateway_format() -> str:
    return _like("ALERTPLAN_FAX_GATEWAY_FORMAT", "tiff|pdf", "tiff or pdf") or "tiff"


def hylafax_server() -> str:
    return _like("ALERTPLAN_HYLAFAX_SERVER", HOST, "fax.example or fax.example:4559")


def webhook_origins() -> list[str]:
    example = "https://one.example,https://other.example:8443, with no paths"
    return _list("ALERTPLAN_WEBHOOK_ORIGINS", ORIGIN, example)


def _list(name: str, item: str, example: str) -> list[str]:
    return _like(name, rf"{item}([,\s]+{item})*", example).replace(",", " ").split()


def _like(name: str, pattern: str, example: str) -> str:
    value = text(name)
    if value and not re.fullmatch(pattern, value, re.ASCII):
        raise ImproperlyConfigured(f"{name} must look like {example}.")
    return value
