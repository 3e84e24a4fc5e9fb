"""The one HTML file that works from a USB stick. It holds its own style, script and data."""

from pathlib import Path
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Channel
from alertplan.reading.phones import write_phone
from forms_templates.blanks import Blank
from forms_templates.renderings import typesetter
from messaging import wording
from messaging.fallback.kit.contents import RECEIPT_MINUTES, Contents
from messaging.fallback.kit.routing_table import routing_table
from rivers.vocabulary import REPORTS
from rivers.wording import translated

PAPER_STYLE = Path(typesetter.__file__).with_name("paper.css")


def render_offline_page(kit: Contents) -> str:
    blanks = [blank for blank in kit.blanks if blank.kinds]
    context = kit.context | {
        "blanks": blanks,
        "data": _data(kit, blanks),
        "paper_style": PAPER_STYLE.read_text("utf-8"),
        "row_template": "forms_templates/blank_row.html",
        "line": "fallback/kit/line.html",
        "square": "fallback/kit/square.html",
    }
    return render_to_string("fallback/kit/offline.html", context)


def _data(kit: Contents, blanks: list[Blank]) -> dict[str, Any]:
    plan, sender, context = kit.version.plan, kit.centre, kit.context
    rules = plan.procedure.kinds
    return routing_table(plan, sender.code, kit.kinds) | {
        "sender": sender.code,
        "sender_name": str(sender),
        "zone": sender.time_zone,
        "kinds": {
            kind: {
                "label": translated(plan, rules[kind].name),
                "names": list(dict.fromkeys(rules[kind].name.values())),
                "form": rules[kind].form,
                "is_report": kind in REPORTS,
            }
            for kind in kit.kinds
        },
        "inputs": {
            str(blank.stamp): {name: asked.called for name, asked in blank.inputs.items()}
            for blank in blanks
        },
        "centres": {centre.code: _contacts(centre) for centre in context["others"]},
        "subjects": plan.procedure.subjects.model_dump(),
        "exercise_mark": wording.in_all_languages(plan.procedure.exercise.mark).upper(),
        "alphabet": plan.fallback.alphabet,
        "mailbox": context["mailbox"],
        "code": kit.code,
        "words": _words(),
    }


def _contacts(centre: Centre) -> dict[str, Any]:
    contacts = [contact for contact in centre.contacts.all() if contact.is_active]

    def on(channel: Channel) -> list[str]:
        return [write_phone(each.address) for each in contacts if each.channel == channel]

    return {
        "name": str(centre),
        "email": [each.address for each in contacts if each.channel == Channel.EMAIL],
        "fax": on(Channel.FAX),
        "phone": on(Channel.VOICE) or on(Channel.SMS),
        "mms": on(Channel.MMS),
    }


def _words() -> dict[str, str]:
    """The script fills in what stands in braces."""
    return {
        "bad_km": _("Type a km from {low} to {high}, such as 433,2. Or leave it empty."),
        "no_km": _("With no km, this is everyone whom it may reach."),
        "suggestion": _("The kit does not know the incident. Tick all who had its messages."),
        "nobody": _("The plan names no centre for this. Add any that should get it."),
        "no_place": _("The form names neither a km nor a place yet."),
        "no_address": _("No e-mail address: {centres}. Reach them another way."),
        "no_number": _("no number"),
        "copy": _("copy"),
        "you_ring": _("You ring {to}"),
        "they_ring": _("Ask {by} to ring {to}"),
        "mms": _("MMS: {number}"),
        "from": _("From: {sender}"),
        "please_confirm": _("Written without alertplan. Please confirm to the sender directly."),
        "code": _("Fallback code: {code}"),
        "wait": _("No receipt after %d minutes means that it has not gone out.") % RECEIPT_MINUTES,
        "discard": _("Discard what is typed here?"),
    }
