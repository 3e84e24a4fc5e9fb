from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseForbidden
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST
from twilio.request_validator import RequestValidator
from twilio.twiml.messaging_response import MessagingResponse

from alertplan.centres.models import Channel
from messaging.delivery.channels import voice
from messaging.delivery.models import Delivery
from messaging.inbound.twilio import calls, replies, statuses

View = Callable[..., HttpResponse]


def from_twilio(view: View) -> View:
    @login_not_required
    @csrf_exempt
    @require_POST
    @wraps(view)
    def signed(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if not settings.TWILIO:
            raise Http404
        # Twilio signs the public address, which a proxy may have hidden from the request.
        address = settings.BASE_URL + request.get_full_path()
        signature = request.headers.get("X-Twilio-Signature", "")
        validator = RequestValidator(settings.TWILIO["auth_token"])
        if request.GET or not validator.validate(address, request.POST, signature):
            return HttpResponseForbidden("Not signed by Twilio.", content_type="text/plain")
        return view(request, **arguments)

    return signed


@from_twilio
def message_status(request: HttpRequest, uuid: UUID, attempt: int) -> HttpResponse:
    statuses.of_message(
        get_object_or_404(Delivery, uuid=uuid, channel__in=[Channel.SMS, Channel.MMS]),
        attempt=attempt,
        status=request.POST.get("MessageStatus", ""),
        code=request.POST.get("ErrorCode", ""),
        now=timezone.now(),
    )
    return HttpResponse(status=204)


@from_twilio
def call_status(request: HttpRequest, uuid: UUID, attempt: int) -> HttpResponse:
    status = request.POST.get("CallStatus", "")
    statuses.of_call(_call(uuid), attempt=attempt, status=status, now=timezone.now())
    return HttpResponse(status=204)


@from_twilio
def key(request: HttpRequest, uuid: UUID, attempt: int) -> HttpResponse:
    call = _call(uuid)
    is_heard = calls.press(call, request.POST.get("Digits", ""), now=timezone.now())
    return _twiml(voice.farewell(call.letter) if is_heard else voice.announcement(call))


@from_twilio
def sms(request: HttpRequest) -> HttpResponse:
    answer = replies.receive(
        request.POST.get("Body", ""),
        sender=request.POST.get("From", ""),
        sid=request.POST.get("MessageSid", ""),
        pictures=[url for name, url in request.POST.dict().items() if name.startswith("MediaUrl")],
        now=timezone.now(),
    )
    response = MessagingResponse()
    if answer:
        response.message(answer)
    return _twiml(str(response))


def _call(uuid: UUID) -> Delivery:
    return get_object_or_404(Delivery, uuid=uuid, channel=Channel.VOICE)


def _twiml(xml: str) -> HttpResponse:
    return HttpResponse(xml, content_type="text/xml; charset=utf-8")
