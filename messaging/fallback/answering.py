"""What a cut-off centre hears of its mail. It goes to its contacts, never to a From line."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre
from alertplan.reading.phones import write_phone
from forms_templates.filling import essentials
from messaging import circulars, history, wording
from messaging.delivery.models import Letter
from messaging.inbound import telling
from messaging.inbound.models import Doubt
from messaging.models import Message

HELD = "report_held"
PAUSE = timedelta(minutes=5)


def receipt(
    message: Message,
    *,
    was_here: bool,
    salvaged: Sequence[str],
    left_out: Sequence[str],
    not_sent_to: Sequence[str],
    now: datetime,
) -> None:
    centre, incident = message.sender, message.incident
    recipients = dict.fromkeys(each.centre.code for each in history.receipts([message]))
    with translation.override(centre.language):
        about = message.about.report if message.about else None
        facts = essentials(
            message.plan_version, message.kind, message.report, about=about, zone=centre.zone
        )
        circulars.tell(
            centre,
            "report_received",
            (_("Here already: %s") if was_here else _("Received and sent on: %s")) % message,
            wording.exercise_mark(message.plan, incident),
            _("Nobody was alarmed a second time.") if was_here else "",
            [_("To: %s") % ", ".join(recipients), *(f"{label}: {value}" for label, value in facts)],
            _listed(_("It has NOT gone to these. Please tell them yourself:"), not_sent_to),
            _listed(_("These answers could not be read, and stand in the remarks:"), salvaged),
            _listed(_("These files did not go with it:"), left_out),
            _("Write %s in the subject of each further mail about it.") % incident.reference,
            _("If it is not yours, ring the recipients and renew your fallback code."),
            path=message.get_absolute_url(),
            now=now,
        )


def alert(centre: Centre, doubt: Doubt, problems: Sequence[str], *, now: datetime) -> None:
    """Repeats no word of a mail that has not proved its sender: `problems` is then empty."""
    for to in dict.fromkeys([centre, *telling.secretariats().filter(plan=centre.plan)]):
        with translation.override(to.language):
            if to == centre:
                advice = _(
                    "If it is yours, mail it again with the fallback code from your wall sheet, "
                    "or go on to the sheet's next step. If it is not, tell the secretariat."
                )
            else:
                number = write_phone(centre.number_to_ring) or _("no number is stored")
                advice = _("Please ring the centre at once: %s") % number
            circulars.tell(
                to,
                HELD,
                _("A report in the name of %s has NOT been sent") % centre,
                [str(doubt.label), *problems],
                advice,
                path=reverse("review"),
                may_ring=True,
                now=now,
            )


def was_alerted_lately(centre: Centre, *, now: datetime) -> bool:
    lately = Letter.objects.filter(to=centre, posted_at__gt=now - PAUSE)
    return lately.filter(payload__notice=HELD).exists()


def _listed(title: str, lines: Sequence[str]) -> list[str]:
    return [title, *(f"- {line}" for line in lines)] if lines else []
