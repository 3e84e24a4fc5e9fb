"""Who is asking, and which centre they are asking for."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from alertplan.centres.models import Centre, Person
from alertplan.centres.permissions import visible_centres


def signed_in(request: HttpRequest) -> Person:
    if not isinstance(request.user, Person):
        raise PermissionDenied
    return request.user


def centre_or_404(person: Person, plan: str, code: str) -> Centre:
    if "\x00" in code:  # PostgreSQL cannot even be asked for it
        raise Http404
    return get_object_or_404(visible_centres(person), plan=plan, code=code)
