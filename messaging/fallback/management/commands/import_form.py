from argparse import ArgumentParser
from dataclasses import dataclass
from datetime import datetime
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils import timezone

from alertplan.centres.models import Centre
from alertplan.reading.times import read_moment
from alertplan.tables.commands import ImportCommand
from forms_templates.completed import read_stamp
from messaging import access, history
from messaging.earlier import Reach
from messaging.fallback import entering, papers, reading, twins
from messaging.fallback.models import Paper
from messaging.models import Message
from rivers.plan_store import current_version
from rivers.vocabulary import Way

NOBODY = "nobody"
# The option that mends each of a paper's faults. Any other key is a field of the form.
OPTIONS = {"sent_at_text": "--sent-at", "kind": "--kind", "incident": "--incident"}


@dataclass(frozen=True)
class Outcome:
    facts: dict[str, Any]

    def as_json(self) -> dict[str, Any]:
        return self.facts

    def as_lines(self) -> list[str]:
        facts = self.facts
        lists = {"Had it": "reached", "Confirmed": "confirmed", "Gets it now": "sent_to"}
        return [
            "{kind} {reference} from {sender}, sent at {sent_at}: {title}".format(**facts),
            *(["It is here already, and nobody is alarmed again."] if facts["duplicate"] else []),
            *(f"{label}: {', '.join(facts[key]) or NOBODY}" for label, key in lists.items()),
        ]


class Command(ImportCommand):
    help = "Enter a message that went by a fallback: a filled PDF, or the kit's text or e-mail."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--plan", default="", help="Refuse a form of any other plan.")
        add("--reached", metavar="R6,R7", help=f"Who has it, or {NOBODY}. Else as on the form.")
        add("--way", choices=Way.values, help="How it went. Else by the plan's first fallback.")
        add("--confirmed", metavar="R6=10:15", action="append", default=[], help="Once for each.")
        add("--sent-at", default="", help="If the form does not say.")
        add("--kind", default="", help="If the form's ticks do not say.")
        add("--incident", metavar="REFERENCE", default="", help="The incident that it continues.")
        add("--send-again", action="store_true", help="Also alarm those who have it.")

    def load(self, file: IO[bytes], **options: Any) -> Outcome:
        now = timezone.now()
        try:
            with transaction.atomic():
                paper = _paper(papers.content_of(File(file)), options, now)
                outcome = _enter(paper, options, now)
                transaction.set_rollback(options["dry_run"])
        except ValidationError as refusal:
            raise _with_field_names(refusal) from None
        return outcome


def _paper(content: bytes, options: dict[str, Any], now: datetime) -> Paper:
    written, text = reading.in_file(content)
    if written is None:
        raise ValidationError(
            "This is no filled form from a fallback kit. Upload a scan on the page “Fallback”."
        )
    stamp = read_stamp(written)
    centre = Centre.objects.filter(plan=stamp.plan, code=stamp.sender).first()
    if centre is None or options["plan"].lower() not in ("", stamp.plan):
        where = options["plan"] or "any plan that is loaded"
        raise ValidationError(f"The form is from {stamp.plan}/{stamp.sender}, not from {where}.")
    by = reading.stand_in(centre)
    paper = reading.paper_of(written, text=text, by=by, now=now)
    paper.kind = options["kind"] or paper.kind
    paper.sent_at_text = options["sent_at"] or paper.sent_at_text
    if not paper.kind:
        raise ValidationError({"kind": "The form's ticks do not say which kind of message it is."})
    if reference := options["incident"]:
        visible = access.incidents(by).filter(is_exercise=paper.is_exercise)
        paper.incident = visible.filter(reference__iexact=reference).first()
        if paper.incident is None:
            raise ValidationError({"incident": f"{centre.code} knows no incident {reference}."})
    return paper


def _enter(paper: Paper, options: dict[str, Any], now: datetime) -> Outcome:
    sent_at = entering.true_time(paper, now=now)
    at_that_time = [each for each in twins.lookalikes(paper, sent_at) if each.sent_at == sent_at]
    if at_that_time and not twins.twin_of(paper, sent_at):
        raise ValidationError(
            f"{at_that_time[0]} was sent in the same minute, and reads differently. "
            "Upload the file on the page “Fallback”, and say there whether it is the same."
        )
    message, was_here = entering.enter(
        paper,
        reached=_reached(paper, options, sent_at),
        also_to=paper.recipients,
        send_again=options["send_again"],
        by=reading.stand_in(paper.centre),
        now=now,
    )
    return Outcome(_facts(message, was_here, options))


def _reached(paper: Paper, options: dict[str, Any], sent_at: datetime) -> dict[str, Reach]:
    plan, zone = current_version(paper.centre.plan).plan, paper.centre.zone
    known = {code.casefold(): code for code in plan.centres}

    def code_of(typed: str) -> str:
        if (code := known.get(typed.strip().casefold())) is None:
            raise ValidationError(f"“{typed}” is none of: {', '.join(plan.centres)}.")
        return code

    if options["reached"] is None:
        codes = paper.recipients if paper.has_gone_out else []
    else:
        codes = [code_of(typed) for typed in options["reached"].split(",") if typed != NOBODY]
    way = Way(options["way"] or plan.fallback.steps[0].by)
    reached = dict.fromkeys(codes, Reach(way))
    for typed, __, time in (each.partition("=") for each in options["confirmed"]):
        moment = read_moment(time, zone, today=sent_at.astimezone(zone).date())
        reached[code_of(typed)] = Reach(way, moment)
    return reached


def _facts(message: Message, was_here: bool, options: dict[str, Any]) -> dict[str, Any]:
    receipts = history.receipts([message])
    is_stored = was_here or not options["dry_run"]

    def codes(**conditions: Any) -> list[str]:
        return list(dict.fromkeys(each.centre.code for each in receipts.filter(**conditions)))

    return {
        "message": message.pk if is_stored else None,
        "reference": message.incident.reference,
        "kind": message.kind,
        "sender": message.sender.code,
        "exercise": message.incident.is_exercise,
        "sent_at": message.sent_at.isoformat(),
        "title": message.title,
        "report": message.report,
        "duplicate": was_here,
        "reached": codes(reached_by__gt=""),
        "confirmed": codes(confirmed_at__isnull=False),
        "sent_to": [] if was_here else codes(letters__isnull=False),
    }


def _with_field_names(refusal: ValidationError) -> ValidationError:
    if not hasattr(refusal, "error_dict"):
        return refusal
    faults = refusal.message_dict.items()
    return ValidationError([f"{OPTIONS.get(key, key)}: {' '.join(why)}" for key, why in faults])
