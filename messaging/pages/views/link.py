"""The page behind a recipient's personal link. It needs no sign-in, cookie or script."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone, translation
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from alertplan import languages
from messaging import confirmations, downloads, free_text
from messaging.models import Recipient, Via
from messaging.pages.duties import is_left_to_decide
from messaging.pages.reading import form_to_read
from rivers.vocabulary import REPORTS, Kind


def by_link(
    view: Callable[[HttpRequest, Recipient], HttpResponseBase],
) -> Callable[..., HttpResponseBase]:
    """Hand the view the link's recipient, and answer in its centre's language and time."""

    @login_not_required
    @never_cache
    @csrf_exempt  # the link is the secret, and no cookie grants anything here
    @wraps(view)
    def found(request: HttpRequest, token: str) -> HttpResponseBase:
        try:
            recipient = confirmations.recipient_by_link(token, now=timezone.now())
        except Http404:
            context = {"days": confirmations.LINK_LIFE.days}
            return render(request, "pages/link_unknown.html", context, status=HTTPStatus.NOT_FOUND)
        centre = recipient.centre
        language = languages.chosen(request) or centre.language
        with translation.override(language), timezone.override(centre.zone):
            response = view(request, recipient)
        response["Content-Language"] = language
        return response

    return found


@by_link
def confirm(request: HttpRequest, recipient: Recipient) -> HttpResponse:
    refusals, name = [], request.POST.get("name", "")
    if request.method == "POST":
        try:
            # Only a pressed button sends an outcome, so a bare POST confirms nothing.
            outcome = request.POST.get("outcome", "")
            confirmations.confirm_for(
                recipient, outcome=outcome, via=Via.LINK, name=name, now=timezone.now()
            )
        except ValidationError as refusal:
            refusals = refusal.messages
        else:
            return redirect("confirm-by-link", recipient.token)

    message = recipient.message
    later = Recipient.objects.filter(
        centre=recipient.centre,
        message__incident=message.incident,
        message__kind__in=[*REPORTS, Kind.ALL_CLEAR],
        message__pk__gt=message.pk,
    ).last()
    context = {
        "recipient": recipient,
        "message": message,
        "exercise": message.incident.is_exercise,
        **form_to_read(request, message, recipient.centre),
        "outcomes": message.plan.procedure.confirmation.outcomes,
        "last_word": recipient.confirmations.last(),
        "newer": later.message if later and message.kind in REPORTS else None,
        "is_undecided": is_left_to_decide(recipient),
        "refusals": refusals,
        "name": name,
        "name_length": free_text.NAME_LENGTH,
    }
    return render(request, "pages/link.html", context)


@by_link
def form_pdf(request: HttpRequest, recipient: Recipient) -> HttpResponseBase:
    return downloads.pdf(recipient.message.document)
