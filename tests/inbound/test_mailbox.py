import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError

from alertplan import environment
from messaging.inbound import mailbox, mails, replies, tasks
from messaging.inbound.models import Arrival, Mailbox
from tests.inbound.dovecot import PLAIN_PASSWORD, PLAIN_USER, Dovecot
from tests.inbound.post import mail


@pytest.fixture(scope="module")
def dovecot():
    server = Dovecot()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def folder(dovecot, request):
    """One of its own for each test, with a space in its name."""
    name = f"for {request.node.name}"
    dovecot.deliver(name)
    return name


@pytest.fixture
def read(db, dovecot, folder, settings, monkeypatch):
    def read(**account):
        monkeypatch.setenv("ALERTPLAN_IMAP_URL", dovecot.url(folder, **account))
        settings.IMAP = environment.imap_account()
        tasks.read_mailbox()
        return [arrival.text for arrival in Arrival.objects.order_by("id")]

    return read


def note(text):
    return mail(text, sender="who@else.example")


def test_every_mail_is_taken_once_even_if_a_person_has_opened_it(
    dovecot, folder, read, monkeypatch
):
    monkeypatch.setattr(mailbox, "BATCH", 2)
    assert read() == []
    first = note("1")
    dovecot.deliver(folder, first, note("2"), note("3"), flags=r"(\Seen)")
    assert read() == read(user=PLAIN_USER, password=PLAIN_PASSWORD) == ["1", "2", "3"]
    assert bytes(Arrival.objects.values_list("raw", flat=True).last()) == first


def test_a_folder_that_is_numbered_anew_loses_and_doubles_nothing(dovecot, folder, read):
    old = note("old")
    dovecot.deliver(folder, old, old)
    read()
    with dovecot.client() as client:
        assert client.delete(f'"{folder}"')[0] == "OK"
    dovecot.deliver(folder, note("new"), old)
    assert read() == ["old", "new"]


@pytest.mark.parametrize(("owner", "step"), [(replies, "_confirm"), (Mailbox, "save")])
def test_a_crash_loses_and_doubles_nothing(case, rhine, dovecot, folder, read, owner, step):
    def crash(*args, **options):
        raise OperationalError("the power is cut")

    read()
    dovecot.deliver(folder, case.reply(f"{case.code}, intake closed"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, step, crash)
        with pytest.raises(OperationalError):
            read()
    assert len(read()) == 1
    assert case.is_confirmed()
    assert sum("intake closed" in line for line in rhine.R6.journal(case.warning)) == 1


def test_a_mail_past_a_limit_waits_and_blocks_no_other(dovecot, folder, read, monkeypatch):
    monkeypatch.setattr(mails, "MAX_BYTES", 2000)
    dovecot.deliver(folder, note("long\n" * 1000), b"no mail at all", note("next"))
    assert read()[-1] == "next"
    assert [(a.doubt, a.sender) for a in Arrival.objects.order_by("id")[:2]] == [
        ("unreadable", "who@else.example"),
        ("unreadable", ""),
    ]


@pytest.mark.parametrize("scheme", ["imap+tls", "imap+ssl"])
def test_tls_needs_a_trusted_certificate(dovecot, folder, read, monkeypatch, scheme):
    dovecot.deliver(folder, note("secret"))
    assert read(scheme=scheme) == []
    assert "CERTIFICATE_VERIFY_FAILED" in Mailbox.objects.get().problem
    monkeypatch.setenv("SSL_CERT_FILE", str(dovecot.certificate))
    assert read(scheme=scheme) == ["secret"]


def test_a_failing_mailbox_shows_at_once_and_is_told_once(rhine, clock, read):
    for notices in ({}, {"mailbox_failing_notice_to": "S"}, {}):
        read(password="wrong")
        rhine.expect(**notices)
        assert "has been failing since" in rhine.R4.browser.get("/review/").text
        clock.advance(minutes=11)
    assert "Authentication failed" in rhine.S.mails[-1].text
    read()
    assert "has been failing since" not in rhine.R4.browser.get("/review/").text


@pytest.mark.parametrize("way", ["embedded", "celery"])
def test_the_worker_reads_the_mailbox(request, new_site, dovecot, folder, way):
    dovecot.deliver(folder, note("for the worker"))
    options = {"ALERTPLAN_IMAP_URL": dovecot.url(folder)}
    if way == "celery":
        options["REDIS_URL"] = request.getfixturevalue("redis").url
    site = new_site(**options, migrated=way == "embedded")
    if way == "celery":
        site.shell(
            "from django.core.management import call_command; call_command('migrate');"
            "from alertplan.celery import app; from django.conf import settings;"
            "app.send_task(settings.CELERY_BEAT_SCHEDULE['read mailbox']['task'])"
        )
    process = site.worker() if way == "celery" else site.serve()
    process.wait_for_log("Took in 1 from the mailbox")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ALERTPLAN_IMAP_URL", "imaps://user:hidden@mail.example"),
        ("ALERTPLAN_IMAP_URL", "imap+ssl://:hidden@mail.example"),
        ("ALERTPLAN_IMAP_URL", "imap+ssl://user:hidden@mail.example/Eingänge"),
        ("ALERTPLAN_REPLY_TO", "unread@alerts.example"),
        ("ANYMAIL_WEBHOOK_SECRET", "hidden"),
    ],
)
def test_a_bad_setting_is_named_and_shows_no_secret(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        environment.imap_account(), environment.reply_address("alerts@alerts.example")
    assert "hidden" not in str(refusal.value)
