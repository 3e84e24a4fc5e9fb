"""Recognising mail that no person wrote, and reading what it reports."""

import re
from dataclasses import dataclass

from messaging.inbound import phrases
from messaging.inbound.mails import Fields, Mail
from messaging.inbound.models import Category

_ACTIONS = {
    "failed": Category.BOUNCE,
    "delayed": Category.DELAYED,
    "delivered": Category.DELIVERED,
    "deliverable": Category.DELIVERED,
    "relayed": Category.DELIVERED,
    "expanded": Category.DELIVERED,
}
_STATUS_CLASSES = {"5": Category.BOUNCE, "4": Category.DELAYED, "2": Category.DELIVERED}
_WORST_FIRST = [Category.BOUNCE, Category.DELAYED, Category.DELIVERED]
_DAEMON = re.compile(r"mailer.?daemon|post.?master@|mail.?delivery|mdaemon", re.IGNORECASE)
_PERMANENT_CODE = re.compile(r"\b5\d\d[ -]+#?5\.\d\.\d|(?:^|: )55\d[ -]", re.MULTILINE)
_RETURNED_HEADER = re.compile(
    r"^[> ]*(?:received|return-path|message-id|subject):", re.IGNORECASE | re.MULTILINE
)
_AUTO_REPLY_HEADERS = (
    "x-autoreply",
    "x-autorespond",
    "x-autoresponder",
    "x-autoreply-from",
    "x-ms-exchange-inbox-rules-loop",
)


@dataclass(frozen=True)
class Result:
    """What a mail server reports about one address."""

    category: Category
    addresses: tuple[str, ...] = ()
    words: str = ""
    is_bad_address: bool = False
    is_handed_on: bool = False  # to a system that reports nothing further


def results_in(mail: Mail, *, our_subject: str = "") -> list[Result]:
    """Empty unless the mail is a delivery report. The worst news comes first."""
    results = [result for fields in mail.status if (result := _by_rfc_3464(fields))]
    if not results and not is_read_receipt(mail) and (result := _in_prose(mail, our_subject)):
        results = [result]
    return sorted(results, key=lambda result: _WORST_FIRST.index(result.category))


def is_read_receipt(mail: Mail) -> bool:
    has_disposition = any("disposition" in fields for fields in mail.status)
    return has_disposition or mail.report_type == "disposition-notification"


def is_titled_read_receipt(mail: Mail) -> bool:
    prefix, colon, __ = _untagged(mail.subject).partition(":")
    return bool(colon) and phrases.READ_RECEIPT_SUBJECT.are(prefix)


def is_auto_reply(mail: Mail) -> bool:
    """Its headers say that a program answered."""
    return (
        mail.header("auto-submitted").lower().startswith("auto-replied")
        or mail.header("precedence").lower() == "auto_reply"
        or any(name in mail.headers for name in _AUTO_REPLY_HEADERS)
    )


def is_titled_auto_reply(mail: Mail) -> bool:
    subject = _untagged(mail.subject)
    return phrases.AUTO_REPLY_SUBJECT.start(subject) or subject.lower().startswith("auto:")


def is_automatic(mail: Mail) -> bool:
    """A program sent it, in answer to us or of its own accord."""
    return (
        not (mail.header("auto-submitted").lower() or "no").startswith("no")
        or mail.header("precedence").lower() in ("bulk", "junk")
        or mail.header("x-auto-response-suppress").lower() == "all"
        or mail.header("return-path") == "<>"
        or is_from_a_server(mail)
    )


def is_from_a_server(mail: Mail) -> bool:
    return bool(_DAEMON.search(mail.header("from"))) or mail.report_type == "delivery-status"


def fax_result(mail: Mail, *, our_subject: str) -> Result | None:
    """By the subject alone: the text of a success may well count "0 failed" pages."""
    said = mail.subject.replace(our_subject, "")
    if phrases.FAILURE.occur_in(said):
        return Result(Category.BOUNCE, words=said.strip(" :-"))
    return Result(Category.DELIVERED) if phrases.SUCCESS.occur_in(said) else None


def _untagged(subject: str) -> str:
    """Without what a gateway puts in front, such as "[EXTERN]"."""
    return re.sub(r"^(?:\[[^\]]*\]\s*)+", "", subject)


def _by_rfc_3464(fields: Fields) -> Result | None:
    status = fields.get("status", "")
    action = fields.get("action", "").lower().partition(" ")[0]
    # The action decides: a server that gives up after days says "failed" with a status of 4.
    category = _ACTIONS.get(action) or _STATUS_CLASSES.get(status[:1])
    if category is None:
        return None
    named = (fields.get(name, "") for name in ("original-recipient", "final-recipient"))
    return Result(
        category,
        addresses=tuple(name.rpartition(";")[2].strip(" <>").lower() for name in named if name),
        words=fields.get("diagnostic-code", "").split(";", 1)[-1].strip() or status,
        is_bad_address=status.startswith("5.1."),
        is_handed_on=action != "delivered",
    )


def _in_prose(mail: Mail, our_subject: str) -> Result | None:
    """Exim, qmail, many hosting firms and most fax gateways report in words alone."""
    failed = tuple(re.findall(r"[^\s,<>]+", mail.header("x-failed-recipients").lower()))
    is_from_server = is_from_a_server(mail)
    prefix, colon, __ = mail.subject.partition(":")
    # Out-of-office replies are automatic too, so there only the subject's prefix counts.
    if not (failed or is_from_server or (colon and is_automatic(mail))):
        return None
    # What is returned of our own mail may well speak of a failure or a delay.
    subject = mail.subject.replace(our_subject, "") if is_from_server else prefix
    prose = _RETURNED_HEADER.split(mail.text[:3000])[0]
    said = f"{subject}\n{prose}" if is_from_server else subject
    code = _PERMANENT_CODE.search(prose) if is_from_server else None
    goes_on = phrases.DELAY.occur_in(said) and not phrases.FINAL.occur_in(said)
    if not failed and (goes_on or phrases.DELAY.occur_in(subject.partition(":")[0])):
        category = Category.DELAYED
    elif failed or code or phrases.FAILURE.occur_in(said):
        category = Category.BOUNCE
    else:
        return None
    words = prose[code.start() :].lstrip(": ").partition("\n")[0] if code else subject
    addresses = failed or tuple(re.findall(r"[\w.+=-]{1,64}@[\w.-]{1,200}\w", prose.lower()))
    return Result(category, addresses, words.strip(" :-"), is_bad_address="5.1.1" in words)
