import json
import re
import sys
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import connection, transaction
from django.utils import timezone

from messaging.inbound import mails, receiving
from messaging.inbound.models import Arrival, Doubt

MOST_MAILS = 1000
_NEXT_IN_MBOX = re.compile(rb"(?<=\n)\r?\n(?=From \S+ +\w{3} \w{3} [ \d]\d \d\d:\d\d)")


class Command(BaseCommand):
    help = "Take in a saved mail, as if it had come to the mailbox."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help="an .eml or mbox file, or - for stdin")
        parser.add_argument("--dry-run", action="store_true", help="say what it is, and no more")
        parser.add_argument("--json", action="store_true", help="print one JSON object")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            saved = _mails_in(_read(options["file"]))
            if not connection.introspection.table_names():  # a new installation
                call_command("migrate", interactive=False, verbosity=0)
            with transaction.atomic():
                first, *further = [_take(raw, dry_run=options["dry_run"]) for raw in saved]
        except ValidationError as refusal:
            raise CommandError(f"{options['file']}: {' '.join(refusal.messages)}") from None
        if options["json"]:
            self.stdout.write(json.dumps(first | {"further": further} if further else first))
            return
        for found in [first, *further]:
            self.stdout.write(_in_words(found))
        if options["dry_run"]:
            self.stdout.write("This was a dry run, and nothing has changed.")


def _read(name: str) -> bytes:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            content = file.read(mails.MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{name}: {error.strerror}.") from None
    if len(content) > mails.MAX_BYTES:
        raise mails.too_large()
    if not content.strip():
        raise CommandError(f"{name}: The file is empty.")
    return content


def _mails_in(content: bytes) -> list[bytes]:
    source = mails.as_sent(content)
    found = _NEXT_IN_MBOX.split(source, MOST_MAILS) if source.startswith(b"From ") else []
    if len(found) > MOST_MAILS:
        raise ValidationError(f"A file may hold {MOST_MAILS} mails, and this has more.")
    return found if len(found) > 1 else [content]


def _take(raw: bytes, *, dry_run: bool) -> dict[str, Any]:
    mail, now = mails.read_mail(raw), timezone.now()
    is_known = Arrival.objects.filter(fingerprint=mail.fingerprint).exists()
    verdict = receiving.judge(mail, now=now) if dry_run else receiving.receive(raw, now=now)
    letter = verdict.answers
    return {
        "class": verdict.category,
        "message": letter.message_id if letter else None,
        "centre": letter.to.code if letter else None,
        "review": verdict.doubt or None,
        "duplicate": is_known,
    }


def _in_words(found: dict[str, Any]) -> str:
    sentences = [f"Class: {found['class']}."]
    if found["message"]:
        sentences.append(f"It answers message {found['message']} to {found['centre']}.")
    if found["duplicate"]:
        sentences.append("It has come in before, and is not taken again.")
    elif found["review"]:
        sentences.append(f"For review: {Doubt(found['review']).label}")
    return " ".join(sentences)
