"""What holds for every mail, however its writer's program has dressed it."""

import email.policy
import html
import textwrap
from email.message import EmailMessage

import pytest
from django.utils import timezone
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from messaging.inbound import receiving
from messaging.inbound.mails import TEXT_LENGTH, read_mail

seeded = settings(
    max_examples=100,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
WORDS = {
    "iso-8859-1": "Öl Gewässer überprüft reçu écluse 12,5 µg/l <0,05 R&D a=b",
    "iso-8859-2": "únik nečitelné děkujeme řeka szennyeződés km",
    "windows-1250": "příjem rozumíme šťastný onečišćenje km",
    "windows-1251": "Дунав замърсяване отримано km",
    "utf-8": "Dunărea Děčín Дунай m³ ✅ From --",
}


@st.composite
def writings(draw):
    charset = draw(st.sampled_from(list(WORDS)))
    line = st.lists(st.sampled_from(WORDS[charset].split()), min_size=1, max_size=15).map(" ".join)
    return charset, draw(line), draw(st.lists(line, min_size=1, max_size=4))


@seeded
@given(
    writings(),
    st.sampled_from(["8bit", "quoted-printable", "base64"]),
    st.sampled_from(["plain", "html", "both"]),
    st.sampled_from(["\n", "\r\n"]),
    st.none() | st.binary(max_size=50),
)
def test_what_was_written_is_what_is_read(writing, transfer, kind, line_end, file):
    charset, subject, lines = writing
    text, markup = "\n".join(lines), "".join(f"<p>{html.escape(line)}</p>" for line in lines)
    written = EmailMessage(email.policy.default.clone(linesep=line_end, max_line_length=998))
    written["From"], written["Subject"] = "Středisko <L1@Elbe.example>", subject
    how = {"charset": charset, "cte": transfer}
    if kind == "html":
        written.set_content(markup, subtype="html", **how)
    else:
        written.set_content(text, **how)
    if kind == "both":
        written.add_alternative(markup, subtype="html", **how)
    if file is not None:
        written.add_attachment(file, "application", "pdf", filename="hlášení.pdf")

    mail = read_mail(written.as_bytes())
    assert (mail.sender, mail.subject, mail.text) == ("l1@elbe.example", subject, text)
    enclosed = [] if file is None else [("hlášení.pdf", file)]
    assert [(each.name, each.content) for each in mail.enclosures] == enclosed
    assert read_mail(b"Received: by mx\n" + written.as_bytes()).fingerprint == mail.fingerprint


@seeded
@given(
    width=st.integers(20, 120),
    mark=st.sampled_from(["", "> ", ">", ">> ", "| ", "    "]),
    start=st.integers(0, 25),
    length=st.integers(1, 200),
    greeting=st.sampled_from(["", "Danke.", "Děkujeme,\nL1"]),
)
def test_no_excerpt_of_our_mail_confirms_but_the_code_above_it_does(
    case, width, mark, start, length, greeting
):
    lines = [line for each in case.ours.text.splitlines() for line in textwrap.wrap(each, width)]
    quoted = "\n".join(mark + line for line in lines[start : start + length])

    def category(words):
        reply = read_mail(case.reply(f"{words}\n\n{quoted}"))
        return receiving.judge(reply, now=timezone.now()).category

    assert category(greeting) == "reply"
    assert category(f"{case.code}\n{greeting}") == "confirmation"


@pytest.mark.parametrize(
    ("label", "content", "text"),
    [
        ("us-ascii", "Zpráva je nečitelná".encode("cp1250"), "Zpráva je nečitelná"),
        ("unknown-8bit", "Не разбирам".encode("cp1251"), "Не разбирам"),
        ("iso-8859-2", "Děkujeme".encode(), "Děkujeme"),
        ("utf-8", "Öl im Gewässer ".encode() + b"\xa0", "Öl im Gewässer \N{REPLACEMENT CHARACTER}"),
        ("utf-8", ("a" + "č" * TEXT_LENGTH).encode(), "a" + "č" * (TEXT_LENGTH - 1)),
    ],
    ids=["Czech", "Cyrillic", "re-encoded", "a stray byte", "cut short"],
)
def test_a_wrong_label_or_a_stray_byte_spoils_no_word(label, content, text):
    head = f"From: a@b.example\nContent-Type: text/plain; charset={label}\n\n"
    assert read_mail(head.encode() + content).text == text
