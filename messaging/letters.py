"""A message as each centre gets it: the whole form, and what this centre has to do."""

from collections.abc import Collection, Sequence
from datetime import datetime

from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Channel
from alertplan.reading.times import write_moment
from forms_templates.filling import essentials
from forms_templates.renderings.text import render_text
from messaging import wording
from messaging.delivery import outbox
from messaging.delivery.models import Letter, Purpose
from messaging.models import Attachment, Message, Recipient
from rivers.vocabulary import WARNINGS, Kind

# Larger files stay on the page, since a mail server that refused them would refuse the warning.
MAILED_BYTES = 5_000_000


def repeat_topic(recipient: Recipient) -> str:
    return f"repeat:{recipient.pk}"


class Post:
    """The letters of one message. What they share is worked out once."""

    def __init__(
        self,
        message: Message,
        recipients: Sequence[Recipient] = (),
        files: Sequence[Attachment] | None = None,
    ) -> None:
        """Whoever has just stored the message hands in its recipients and files."""
        self.message = message
        self.incident = message.incident
        self.plan = message.plan
        self.kind = Kind(message.kind)
        self.recipients = recipients or list(
            message.recipients.select_related("centre").prefetch_related("centre__contacts")
        )
        self.files = list(message.attachments.all()) if files is None else files
        self.files_fit = sum(file.size for file in self.files) <= MAILED_BYTES
        self.form_text = render_text(message.document.sheet)
        self.page = wording.address_of(message)
        self._facts: dict[tuple[str, str], Sequence[tuple[str, str]]] = {}
        self.addresses = [a for r in self.recipients if (a := r.centre.address_on(Channel.EMAIL))]

    def send_to(self, *recipients: Recipient, now: datetime, is_repeat: bool = False) -> None:
        self._post([self._posting(recipient, now, is_repeat) for recipient in recipients])

    def pass_on_to(self, service: Centre, *, by: Centre, now: datetime) -> None:
        """A copy for a distribution list. Nothing in it can confirm for the centre."""
        with translation.override(service.language):
            why = _("%s passes this on to you by its distribution list.") % by
            letter = self._letter(service, [why], "", now)
        letter.purpose = Purpose.PASSED_ON
        letter.sender = by
        self._post([(letter, outbox.QUIET if letter.is_quiet else Channel.values)])

    def _post(self, postings: list[outbox.Posting]) -> None:
        outbox.post_together(postings, attachments=self.files if self.files_fit else ())

    def _posting(self, recipient: Recipient, now: datetime, is_repeat: bool) -> outbox.Posting:
        centre = recipient.centre
        is_copy = recipient.role == Recipient.Role.COPY
        with translation.override(centre.language):
            repeat = _("repeat %d") % recipient.repeats if is_repeat else ""
            letter = self._letter(centre, self._duties(recipient, is_repeat), repeat, now)
        letter.purpose = Purpose.REPEAT if is_repeat else Purpose.MESSAGE
        letter.recipient = recipient
        letter.topic = repeat_topic(recipient) if is_repeat else ""
        letter.is_quiet = letter.is_quiet or is_copy
        letter.shown_to = self.addresses
        letter.payload |= {"role": recipient.role, "repeats": recipient.repeats}
        if recipient.confirm_by:
            letter.link, letter.code = recipient.link, recipient.code
            letter.payload |= {"confirm_by": recipient.confirm_by.isoformat(), "link": letter.link}
        return letter, outbox.WRITTEN if is_copy else self._channels(is_repeat)

    def _channels(self, is_repeat: bool) -> Collection[str]:
        channels = self.plan.procedure.channels
        if self.incident.is_exercise:
            return channels.exercise
        return channels.repeat if is_repeat else channels.first

    def _letter(self, to: Centre, duties: list[str], repeat: str, now: datetime) -> Letter:
        message, incident = self.message, self.incident
        name = self.plan.procedure.kinds[self.kind].name
        mark = wording.exercise_mark(self.plan, incident)
        own_title = message.title if message.title != incident.title else ""
        follow_up = _("follow-up %d") % message.follow_up if message.follow_up else ""
        facts = self._essentials(to)
        headline = _("%(kind)s from %(sender)s") % {
            "kind": name.get(to.language) or self.kind.label.capitalize(),
            "sender": message.original.sender,
        }
        return Letter(
            to=to,
            sender=message.sender,
            incident=incident,
            message=message,
            language=to.language,
            subject=wording.subject(
                self.plan,
                incident,
                wording.in_all_languages(name, " / "),
                own_title,
                follow_up,
                repeat,
            ),
            text=wording.paragraphs(
                [wording.in_all_languages(name), mark and f"*** {mark} ***"],
                [str(incident), own_title, *(f"{label}: {value}" for label, value in facts)],
                *duties,
                self._addressing(to),
                self.form_text,
                self._files(),
                [_("The message in alertplan, after signing in:"), self.page],
            ),
            summary=wording.lines(
                mark,
                headline,
                ", ".join(filter(None, [incident.reference, follow_up, repeat])),
                *(f"{label}: {value}" for label, value in facts),
            ),
            payload=wording.about_incident(incident)
            | {
                "message": message.pk,
                "kind": message.kind,
                "sender": message.sender.code,
                "sent_at": message.sent_at.isoformat(),
                "follow_up": message.follow_up,
                "report": message.report,
            },
            document=message.document,
            is_urgent=self.kind in WARNINGS and not incident.is_exercise,
            is_quiet=incident.is_exercise,
            is_exercise=incident.is_exercise,
            posted_at=now,
        )

    def _essentials(self, to: Centre) -> Sequence[tuple[str, str]]:
        message, readers = self.message, (to.language, to.time_zone)
        if readers not in self._facts:
            about = message.about.report if message.about else None
            self._facts[readers] = essentials(
                message.plan_version, self.kind, message.report, about=about, zone=to.zone
            )
        return self._facts[readers]

    def _duties(self, recipient: Recipient, is_repeat: bool) -> list[str]:
        sender, duties = self.message.sender, []
        if recipient.confirm_by and not recipient.confirmed_at:
            if is_repeat:
                plea = _("%s still waits for your confirmation. Please confirm now:") % sender
            else:
                deadline = write_moment(recipient.confirm_by, recipient.centre.zone)
                plea = _("Please confirm by %s. Open this link and press the button:") % deadline
            duties.append(f"{plea}\n{recipient.link}")
            duties.append(wording.how_to_confirm_by_reply(recipient.code))
        if recipient.must_answer:
            duties.append(_("Please look for the source in your area, and answer %s.") % sender)
        return [*duties, _("Why you get this: %s") % recipient.reason]

    def _addressing(self, to: Centre) -> list[str]:
        message = self.message
        sent = {"sender": message.sender, "time": write_moment(message.sent_at, to.zone)}
        lines = [_("From: %(sender)s, %(time)s") % sent]
        if message.entered_at:
            entered = write_moment(message.entered_at, to.zone)
            lines.append(_("Written without the platform, and entered at %s.") % entered)
        if message.relay_of:
            lines.append(_("Relayed automatically. First sender: %s") % message.relay_of.sender)
        for role, line in ((Recipient.Role.TO, _("To: %s")), (Recipient.Role.COPY, _("Copy: %s"))):
            if codes := [r.centre.code for r in self.recipients if r.role == role]:
                lines.append(line % ", ".join(codes))
        return lines

    def _files(self) -> list[str]:
        if not self.files:
            return []
        title = _("Attached:") if self.files_fit else _("Too large to mail, and on the page:")
        return [title, *(f"- {file.name}" for file in self.files)]
