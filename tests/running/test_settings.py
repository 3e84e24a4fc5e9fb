import os
import re
import runpy
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core import mail
from django.core.exceptions import ImproperlyConfigured

from alertplan import environment
from tests.services.site import ROOT


@pytest.fixture
def read_settings(monkeypatch, tmp_path):
    def read(**variables):
        monkeypatch.setattr(os, "environ", {"ALERTPLAN_DATA": str(tmp_path), **variables})
        return runpy.run_path(str(ROOT / "alertplan/settings.py"))

    return read


def test_with_nothing_set_it_runs_embedded_on_a_durable_sqlite(read_settings, tmp_path):
    settings = read_settings(DATABASE_URL="", REDIS_URL=" ")
    assert settings["DATABASES"]["default"]["NAME"].parent == tmp_path
    assert "synchronous=FULL" in settings["DATABASES"]["default"]["OPTIONS"]["init_command"]
    assert not settings["REDIS_URL"]
    assert not settings["SESSION_COOKIE_SECURE"]


def test_without_a_mail_server_sending_fails_aloud(read_settings):
    settings = read_settings()
    assert not settings["EMAIL_IS_SET_UP"]
    backend = mail.get_connection(settings["EMAIL_BACKEND"])
    with pytest.raises(ConnectionError, match="EMAIL_URL"):
        mail.send_mail("Warning", "", None, ["r5@rhine.example"], connection=backend)


def test_processes_that_start_together_agree_on_one_private_key(tmp_path):
    with ThreadPoolExecutor(8) as threads:
        keys = set(threads.map(environment.secret_key, [tmp_path] * 8))
    [file] = tmp_path.iterdir()
    assert keys == {file.read_text()}
    assert file.stat().st_mode & 0o077 == 0


def test_a_given_secret_key_is_used_and_not_written_down(read_settings, tmp_path):
    assert read_settings(ALERTPLAN_SECRET_KEY="k" * 50)["SECRET_KEY"] == "k" * 50
    assert list(tmp_path.iterdir()) == []


def test_hosts_cookies_and_the_sender_follow_the_base_url(read_settings):
    settings = read_settings(ALERTPLAN_BASE_URL="https://Alerts.example:443/")
    assert settings["CSRF_TRUSTED_ORIGINS"] == [settings["BASE_URL"]] == ["https://alerts.example"]
    assert "alerts.example" in settings["ALLOWED_HOSTS"]
    assert settings["SESSION_COOKIE_SECURE"]
    assert settings["CSRF_COOKIE_SECURE"]
    assert settings["DEFAULT_FROM_EMAIL"] == "alertplan@alerts.example"


def test_the_mail_server_is_read_from_its_url(read_settings):
    settings = read_settings(EMAIL_URL="smtp+tls://r5%40rhine.example:a%2Fb@mail.example?timeout=5")
    names = ["HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS", "TIMEOUT", "IS_SET_UP"]
    expected = ["mail.example", 587, "r5@rhine.example", "a/b", True, 5, True]
    assert [settings[f"EMAIL_{name}"] for name in names] == expected


def test_a_mail_provider_gets_its_keys(read_settings, settings):
    read = read_settings(ALERTPLAN_EMAIL_PROVIDER="Mailgun", ANYMAIL_MAILGUN_API_KEY="key")
    settings.ANYMAIL = read["ANYMAIL"]
    backend = mail.get_connection(read["EMAIL_BACKEND"])
    assert (backend.api_key, backend.timeout, read["EMAIL_IS_SET_UP"]) == ("key", 20, True)


def test_the_demo_has_its_own_app_speed_and_worker(read_settings):
    variables = {"ALERTPLAN_SPEED": "60", "REDIS_URL": "redis://broker.example"}
    real, demo = read_settings(**variables), read_settings(ALERTPLAN_DEMO="1", **variables)
    assert (real["SPEED"], "demo" in real["INSTALLED_APPS"]) == (1, False)
    assert (demo["SPEED"], "demo" in demo["INSTALLED_APPS"], demo["REDIS_URL"]) == (60, True, "")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ALERTPLAN_BASE_URL", "alerts.example"),
        ("ALERTPLAN_BASE_URL", "https://"),
        ("ALERTPLAN_BASE_URL", "https://alerts example"),
        ("ALERTPLAN_BASE_URL", "https://alerts.example/rhine"),
        ("ALERTPLAN_DATA", __file__),
        ("ALERTPLAN_EMAIL_PROVIDER", "pigeon"),
        ("ALERTPLAN_EMAIL_PROVIDER", "console"),
        ("ALERTPLAN_FROM_EMAIL", "the secretariat"),
        ("ALERTPLAN_FROM_EMAIL", "a@rhine.example\nBcc: b@rhine.example"),
        ("ALERTPLAN_LOG_LEVEL", "loud"),
        ("ALERTPLAN_SECRET_KEY", "hunter2"),
        ("DATABASE_URL", "mysql://user:hunter2@db.example/alertplan"),
        ("DATABASE_URL", "postgres://user:hunter2@db.example"),
        ("DATABASE_URL", "postgres://user:hunter2/x@db.example/alertplan"),
        ("EMAIL_URL", "mail.example:25"),
        ("EMAIL_URL", "smtp://"),
        ("EMAIL_URL", "smtp://user:hunter2@mail.example:99999"),
        ("EMAIL_URL", "smtp://mail.example?timeout=0"),
        ("EMAIL_URL", "smtp://mail.example?tls=1"),
        ("REDIS_URL", "redis://:hunter2@broker.example/first"),
    ],
    ids=lambda value: value[-40:],
)
def test_a_bad_value_names_its_variable_and_shows_no_password(read_settings, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read_settings(**{name: value})
    assert "hunter2" not in str(refusal.value)


def test_two_ways_to_send_mail_are_one_too_many(read_settings):
    with pytest.raises(ImproperlyConfigured, match="not both"):
        read_settings(EMAIL_URL="smtp://mail.example", ALERTPLAN_EMAIL_PROVIDER="mailgun")


def test_a_request_over_the_limit_is_refused_with_the_limit(client, settings):
    settings.REQUEST_MAX_BYTES = settings.MEGABYTE
    response = client.post("/healthz", b"x" * (settings.MEGABYTE + 1), content_type="text/plain")
    assert response.status_code == 413
    assert "more than 1 MB" in response.text


def test_every_variable_that_is_read_is_documented():
    source = "".join(
        (ROOT / "alertplan" / name).read_text()
        for name in ("settings.py", "environment.py", "channel_settings.py")
    )
    variables = set(re.findall(r'(?:text|_url|_like|_list)\(\s*"([A-Z_]+)"', source))
    manual = (ROOT / "docs/settings.md").read_text()
    assert "EMAIL_URL" in variables
    assert {name for name in variables if f"`{name}`" not in manual} == set()
