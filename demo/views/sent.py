"""What was sent, or would have been. Anybody can be any centre here, so nothing is hidden."""

from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from alertplan.centres.models import Channel
from demo.views import channels
from messaging import downloads
from messaging.delivery.models import Delivery

PAGE_SIZE = 30


@login_not_required
@require_safe
def outbox(request: HttpRequest) -> HttpResponse:
    channel = request.GET.get("channel", "")
    deliveries = Delivery.objects.select_related(
        "letter__to", "letter__sender", "letter__incident", "letter__message"
    ).order_by("-letter__posted_at", "-id")
    if channel in Channel.values:
        deliveries = deliveries.filter(channel=channel)
    context = {
        "page": Paginator(deliveries, PAGE_SIZE).get_page(request.GET.get("page")),
        "channels": Channel.choices,
        "channel": channel if channel in Channel.values else "",
    }
    return render(request, "demo/outbox.html", context)


@login_not_required
@require_safe
def delivery(request: HttpRequest, uuid: UUID) -> HttpResponse:
    found = get_object_or_404(Delivery, uuid=uuid)
    context = {
        "delivery": found,
        "letter": found.letter,
        "exercise": found.letter.is_exercise,
        "template": f"demo/sent/{found.channel}.html",
    }
    return render(request, "demo/delivery.html", context | channels.as_it_arrives(found))


@login_not_required
@require_safe
def form_pdf(request: HttpRequest, uuid: UUID) -> HttpResponseBase:
    document = get_object_or_404(Delivery, uuid=uuid).letter.document
    if document is None:
        raise Http404
    return downloads.pdf(document)
