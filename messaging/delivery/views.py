from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.signing import BadSignature, SignatureExpired
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone, translation
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from alertplan.centres.models import Contact
from alertplan.centres.permissions import visible_centres
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages
from messaging import downloads
from messaging.delivery import contact_tests, paper, picture_links
from messaging.delivery.channels import is_set_up

TESTS_SHOWN = 10


@require_http_methods(["GET", "HEAD", "POST"])
def contact_test(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    contact = get_object_or_404(Contact, pk=pk, centre__in=visible_centres(person))
    if request.method == "POST":
        with refusals_as_messages(request):
            contact_tests.send_test(contact, by=person, now=timezone.now())
        return redirect("test_contact", pk)
    context = {
        "contact": contact,
        "is_set_up": settings.DEMO or is_set_up(contact.channel),
        "tests": contact_tests.tests_of(contact, by=person)[:TESTS_SHOWN],
    }
    return render(request, "delivery/contact_test.html", context)


@login_not_required
@require_safe
@never_cache
def pictures(request: HttpRequest, token: str) -> HttpResponse:
    try:
        letter = picture_links.delivery_for(token).letter
    except SignatureExpired:
        context = {"days": picture_links.LIFE.days}
        return render(request, "delivery/pictures_expired.html", context, status=410)
    except BadSignature:
        raise Http404 from None
    shown = {"letter": letter, "exercise": letter.is_exercise, "token": token}
    with translation.override(letter.language):
        return render(request, "delivery/pictures.html", shown | {"pages": paper.pages_of(letter)})


@login_not_required
@require_safe
@never_cache
def picture(request: HttpRequest, token: str, number: int) -> HttpResponse:
    try:
        letter = picture_links.delivery_for(token).letter
    except BadSignature:
        raise Http404 from None
    return downloads.picture(paper.pages_of(letter), number)
