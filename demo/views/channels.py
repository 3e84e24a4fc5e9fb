"""A fax, an SMS, a call or a webhook as it would arrive, made by the adapters' own code."""

import json
from contextlib import suppress
from io import BytesIO
from uuid import UUID, uuid4

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.models import Channel
from forms_templates.renderings.fax import black_and_white
from forms_templates.renderings.pdf import RenderingFailed
from messaging.delivery import documents, paper, picture_links
from messaging.delivery.channels import sms, voice, webhook
from messaging.delivery.channels.fax import tiff_of
from messaging.delivery.models import Delivery
from messaging.inbound.twilio import calls, replies


class ReplyForm(forms.Form):
    text = forms.CharField(max_length=1600)


def as_it_arrives(delivery: Delivery) -> dict[str, object]:
    letter = _with_its_form(delivery).letter
    match delivery.channel:
        case Channel.FAX:
            return {"pages": paper.pages_of(letter)}
        case Channel.SMS:
            return {"text": sms.sms_text(letter)}
        case Channel.MMS:
            token = picture_links.token_for(delivery)
            text = sms.mms_text(letter, token)
            return {"text": text, "token": token, "pages": paper.pages_of(letter)}
        case Channel.VOICE:
            return {"script": voice.script_of(letter), "keys": "123456789*0#"}
        case Channel.WEBHOOK:
            body = webhook.body_of(letter)
            readable = json.dumps(json.loads(body), indent=2, ensure_ascii=False)
            return {"headers": webhook.headers_of(delivery, body), "body": readable}
    return {}


@login_not_required
@require_safe
def fax(request: HttpRequest, uuid: UUID) -> HttpResponse:
    return HttpResponse(tiff_of(_sent_by(Channel.FAX, uuid).letter), content_type="image/tiff")


@login_not_required
@require_safe
def fax_page(request: HttpRequest, uuid: UUID, number: int) -> HttpResponse:
    letter, png = _sent_by(Channel.FAX, uuid).letter, BytesIO()
    pages = paper.pages_of(letter)
    if not 1 <= number <= len(pages):
        raise Http404
    black_and_white(pages, number - 1, header=paper.header_of(letter)).save(png, "PNG")
    return HttpResponse(png.getvalue(), content_type="image/png")


@login_not_required
@require_POST
def press_key(request: HttpRequest, uuid: UUID) -> HttpResponse:
    call = _sent_by(Channel.VOICE, uuid)
    if calls.press(call, request.POST.get("key", ""), now=timezone.now()):
        messages.success(request, _("The voice says: “%s”") % voice.script_of(call.letter).thanks)
    else:
        messages.info(request, _("That key confirms nothing. The voice starts again."))
    return redirect("demo:delivery", uuid)


@login_not_required
@require_POST
def reply(request: HttpRequest, uuid: UUID) -> HttpResponse:
    number, form = _sent_by(Channel.SMS, uuid).address, ReplyForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("Type a reply of at most 1600 characters."))
    elif answer := replies.receive(
        form.cleaned_data["text"], sender=number, sid=uuid4().hex, pictures=[], now=timezone.now()
    ):
        messages.info(request, _("An SMS comes back: “%s”") % answer)
    else:
        messages.info(request, _("It has confirmed nothing, and waits on the review list."))
    return redirect("demo:delivery", uuid)


def _sent_by(channel: Channel, uuid: UUID) -> Delivery:
    return _with_its_form(get_object_or_404(Delivery, uuid=uuid, channel=channel))


def _with_its_form(delivery: Delivery) -> Delivery:
    """No worker has rendered a sample's PDF, and without it the form would show as plain text."""
    if delivery.channel in (Channel.FAX, Channel.MMS) and delivery.letter.document:
        with suppress(RenderingFailed):
            documents.pdf_of(delivery.letter.document)
    return delivery
