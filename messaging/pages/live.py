"""Pages that keep themselves fresh. A page and its poll are one view at one address."""

from hashlib import sha256
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.template.loader import render_to_string


def render_live(
    request: HttpRequest, name: str, context: dict[str, Any], *, folder: str = "pages"
) -> HttpResponse:
    """Render <name>.html around <name>_live.html, or only the latter for a poll."""
    token = get_token(request)
    html = render_to_string(f"{folder}/{name}_live.html", context | {"csrf_token": token}, request)
    # The token is masked anew in every response.
    digest = sha256(html.replace(token, "").encode()).hexdigest()[:16]
    context = context | {"live": {"html": html, "digest": digest}}
    if "HX-Request" not in request.headers:
        return render(request, f"{folder}/{name}.html", context)
    # Swapping in the same again would lose a selection, and a screen reader's place.
    if request.GET.get("seen") == digest:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    return render(request, "pages/live.html", context)
