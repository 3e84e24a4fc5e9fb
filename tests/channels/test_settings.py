import pytest
from django.core.exceptions import ImproperlyConfigured

from alertplan import channel_settings as read


def everything():
    return (
        read.twilio(),
        read.twilio_voices(),
        read.fax_gateway(mail_is_set_up=False),
        read.fax_gateway_format(),
        read.hylafax_server(),
        read.webhook_origins(),
    )


def test_no_channel_is_set_up_by_default():
    assert everything() == ({}, {}, "", "tiff", "", [])


def test_lists_take_commas_and_spaces(monkeypatch):
    monkeypatch.setenv("ALERTPLAN_WEBHOOK_ORIGINS", "https://a.example, http://b.example:8080/")
    monkeypatch.setenv("ALERTPLAN_TWILIO_VOICES", "de-AT=Polly.Hannah-Neural")
    assert read.webhook_origins() == ["https://a.example", "http://b.example:8080/"]
    assert read.twilio_voices() == {"de": ("de-AT", "Polly.Hannah-Neural")}


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("TWILIO_AUTH_TOKEN", "secret", "also needs ALERTPLAN_TWILIO_ACCOUNT_SID and"),
        ("TWILIO_NUMBER", "07700 900000", "ALERTPLAN_TWILIO_NUMBER must look like"),
        ("FAX_GATEWAY", "fax@fax.example", "must look like {number}@fax.example"),
        ("FAX_GATEWAY", "00{digits}@fax.example", "set EMAIL_URL"),
        ("FAX_GATEWAY_FORMAT", "jpeg", "tiff or pdf"),
        ("HYLAFAX_SERVER", "-v", "ALERTPLAN_HYLAFAX_SERVER must look like"),
        ("WEBHOOK_ORIGINS", "https://a.example/path", "with no paths"),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, name, value, words):
    monkeypatch.setenv(f"ALERTPLAN_{name}", value)
    with pytest.raises(ImproperlyConfigured, match=words):
        everything()
