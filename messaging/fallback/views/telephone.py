"""A message as it is passed on by telephone: whom to ring, and what to say."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from alertplan.centres.models import Centre
from alertplan.centres.views.access import signed_in
from forms_templates.renderings.script import script_of
from messaging import access
from messaging.mailings import Mailing
from messaging.models import Message, Recipient
from rivers.call_chain import Call, calls
from rivers.routing.routes import Hop


@require_safe
def script(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    message = access.message(person, pk)
    centres = Centre.objects.filter(plan=message.incident.plan_id).prefetch_related("contacts")
    by_code = {centre.code: centre for centre in centres}
    context = {
        "message": message,
        "script": script_of(message.document.sheet, message.plan.fallback.alphabet),
        "calls": [(by_code[call.by], by_code[call.to]) for call in calls_for(message)],
        "own": person.centre,
        "exercise": message.incident.is_exercise,
    }
    return render(request, "fallback/telephone.html", context)


def calls_for(message: Message) -> list[Call]:
    addressed = message.recipients.filter(role=Recipient.Role.TO)
    relays = (Mailing.from_json(hop.by.code, hop.addressees) for hop in message.relays.all())
    return calls(
        message.plan,
        sender=message.sender.code,
        to=addressed.values_list("centre__code", flat=True),
        hops=[Hop(relay.sender, relay.to, relay.copy) for relay in relays],
    )
