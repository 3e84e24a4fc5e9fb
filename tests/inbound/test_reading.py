import io
import json
from contextlib import suppress
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from messaging.inbound import mails, receiving
from messaging.inbound.models import Arrival
from tests.inbound.post import arrives, mail, report

SAMPLES = Path(__file__).resolve().parents[3] / "shared" / "samples" / "mail"
CLASSES = {
    "autoreply": "auto_reply",
    "bounce": "bounce",
    "dsn-not-failure-delayed": "delayed",
    "dsn-not-failure-deliverable": "delivered",
    "mdn": "read_receipt",
    "reply": "reply",
}
NOTE = "From: who@else.example\nSubject: Öl\nContent-Type: text/plain; charset=utf-8\n\nVíme.\n"


@pytest.fixture
def imported(db, tmp_path):
    def imported(content, *options):
        (tmp_path / "mail.eml").write_bytes(content)
        out = io.StringIO()
        call_command("import_mail", tmp_path / "mail.eml", *options, stdout=out)
        return json.loads(out.getvalue()) if "--json" in options else out.getvalue()

    return imported


def test_a_dry_run_says_the_same_and_changes_nothing(case, imported):
    reply = case.reply(case.code)
    said = {"class": "confirmation", "message": case.warning.pk, "centre": "R7", "review": None}
    assert imported(reply, "--json", "--dry-run") == said | {"duplicate": False}
    assert not case.is_confirmed()
    assert not Arrival.objects.exists()
    assert imported(reply, "--json") == said | {"duplicate": False}
    assert case.is_confirmed()
    assert "has come in before" in imported(reply)


def test_a_mail_is_the_same_however_it_was_saved(imported):
    for saved in (
        NOTE.encode(),
        NOTE.encode("utf-8-sig"),
        NOTE.encode("utf-16"),
        NOTE.encode("cp1252"),
        *(NOTE.replace("\n", end).encode() for end in ("\r\n", "\r", "\r\r\n")),
        f"\n\n{NOTE}".encode(),
    ):
        imported(saved)
    assert [(a.subject, a.text) for a in Arrival.objects.all()] == [("Öl", "Víme.")]


def test_an_mbox_is_taken_whole_or_not_at_all(imported):
    start = b"From who@else.example  Tue Mar 10 09:00:00 2026\n"
    two = start + NOTE.encode() + b"\n" + start + report("<1@x>", ("a@b.example", "delayed", "4"))
    with pytest.raises(CommandError):
        imported(two + b"\n" + start + b"nothing")
    assert not Arrival.objects.exists()
    found = imported(two, "--json")
    assert [each["class"] for each in [found, *found["further"]]] == ["reply", "delayed"]


def nested(depth):
    levels = (f"Content-Type: multipart/mixed; boundary={n}x\n\n--{n}x\n" for n in range(depth))
    return f"From: a@b.example\n{''.join(levels)}".encode()


BAD = {
    "is empty": lambda: b"\n",
    "no headers such as From": lambda: b"%PDF-1.7\n\xff\xfe",
    "Outlook .msg": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1",
    "25 MB": lambda: NOTE.encode() + b"x" * mails.MAX_BYTES,
    "400000 lines": lambda: NOTE.encode() + b"\n" * mails.MAX_LINES,
    "nested 12 deep": lambda: nested(5000),
    "1000 mails": lambda: b"From a@b.example  Tue Mar 10 09:00:00 2026\nFrom: a@b\n\n" * 1001,
    "200 parts": lambda: nested(1) + b"\n--0x\n" * 5000,
}


@pytest.mark.parametrize("cause", BAD)
def test_bad_input_is_refused_with_its_cause(imported, cause):
    with pytest.raises(CommandError, match=cause):
        imported(BAD[cause](), "--json")
    assert not Arrival.objects.exists()


def test_a_missing_file_is_named(db):
    with pytest.raises(CommandError, match=r"absent\.eml: No such file"):
        call_command("import_mail", "absent.eml")


def test_a_fault_of_ours_leaves_the_mail_waiting(db, monkeypatch):
    monkeypatch.setattr(receiving, "JUDGES", [lambda mail, now: 1 / 0])
    receiving.receive_whatever(NOTE.encode(), now=timezone.now())
    assert Arrival.objects.get().is_waiting


SEEDS = [
    NOTE.encode(),
    nested(3),
    report("<1@x>", ("a@b.example", "failed", "5.1.1")),
    report("<1@x>", ("a@b.example", "delayed", "4.1.1"), returned="message/rfc822"),
    mail(html="<p>Jó &amp; <blockquote>ö", sender="Ü <a@b.example>", subject="Ö", file="ř.pdf"),
]
SPLINTERS = [
    *(b"\0", b"\xff", b"\n", b"\n\n", b"\r", b'"', b"(" * 2000, b"<", b";", b"&#" + b"9" * 5000),
    *(b"=?utf-7?q?+2AA-?=", b"=?\0?b?QQ?=", b"=?utf-8?b?A?=", b"; charset=hex", b"; name*0*=x'"),
    *(b"; charset*=\0''a", b"; filename*=idna''%ff", b"\nContent-Transfer-Encoding: uuencode\n"),
]
EDITS = st.tuples(st.integers(0, 700), st.sampled_from(SPLINTERS) | st.binary(max_size=8))


@pytest.mark.django_db
@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(SEEDS) | st.binary(), st.lists(EDITS, max_size=5))
def test_any_bytes_are_kept_or_refused_in_words(raw, edits):
    for at, splinter in edits:
        raw = raw[:at] + splinter + raw[at:]
    with suppress(ValidationError):
        arrives(raw)
        assert Arrival.objects.filter(fingerprint=mails.read_mail(raw).fingerprint).exists()


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="other people's sample mails are not here")
def test_real_mails_get_their_class(imported):
    files = sorted(SAMPLES.glob("*.eml"))
    assert files
    for file in files:
        expected = next(name for start, name in CLASSES.items() if file.name.startswith(start))
        assert imported(file.read_bytes(), "--json")["class"] == expected, file.name
    assert Arrival.objects.get(subject="Test").own_words == "Hello"

    body = (SAMPLES / "reply-nl-outlook-body.txt").read_text()
    assert arrives(mail(body, sender="who@else.example")) == "reply"
    assert Arrival.objects.first().own_words == body.splitlines()[0]
