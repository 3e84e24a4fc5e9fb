"""For everybody: the page, the Atom feed and the CAP files. Only what is real ever shows.

Under a crowd a request costs two small queries. They name what is to be shown, and that is both
the ETag and the key under which the body is cached, so nothing stale is ever served from here.
"""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from hashlib import sha256
from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.cache import cache
from django.db.models import Max, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.cache import get_conditional_response, patch_cache_control, patch_vary_headers
from django.utils.http import http_date
from django.views.decorators.http import require_safe

from civil_protection.public_warning.cap.reading import UNPRINTABLE
from civil_protection.public_warning.cap.writing import CONTENT_TYPE
from civil_protection.public_warning.models import Issue, PublicWarning
from civil_protection.public_warning.vocabulary import Kind, Mode

FRESH_SECONDS = 15
FILE_FRESH_SECONDS = 24 * 3600
# Last-Modified counts whole seconds, so it would hide a change that follows at once.
SETTLED_AFTER = timedelta(seconds=10)
NEVER = datetime(2000, 1, 1, tzinfo=UTC)


def real_issues() -> QuerySet[Issue]:
    found: QuerySet[Issue] = Issue.objects.filter(bulletin__warning__mode=Mode.ACTUAL)
    return found


def current(now: datetime) -> QuerySet[Issue]:
    """The last word on each warning, unless it has expired. An all-clear expires too."""
    latest = PublicWarning.objects.exclude(latest=None).values("latest")
    return real_issues().filter(Q(expires_at=None) | Q(expires_at__gt=now), pk__in=latest)


@login_not_required
@require_safe
def page(request: HttpRequest) -> HttpResponse:
    response = _listing(request, "public_warning/public.html", "text/html")
    patch_vary_headers(response, ["Cookie"])  # a chosen language is one; most visitors have none
    return response


@login_not_required
@require_safe
def feed(request: HttpRequest) -> HttpResponse:
    with translation.override(settings.LANGUAGE_CODE):
        return _listing(request, "public_warning/feed.xml", "application/atom+xml")


@login_not_required
@require_safe
def cap_file(request: HttpRequest, identifier: UUID) -> HttpResponse:
    """It stays after its warning has ended, since later messages refer to it."""
    issue = get_object_or_404(real_issues().only("sent_at"), identifier=identifier)
    return _answer(
        request, lambda: issue.cap, CONTENT_TYPE, str(identifier), issue.sent_at, FILE_FRESH_SECONDS
    )


def _listing(request: HttpRequest, template: str, content_type: str) -> HttpResponse:
    now = timezone.now()
    shown = list(current(now).values_list("identifier", flat=True))
    times = real_issues().aggregate(
        sent=Max("sent_at"), expired=Max("expires_at", filter=Q(expires_at__lte=now))
    )
    changed_at = max(filter(None, times.values()), default=NEVER)
    tag = sha256(
        repr((template, translation.get_language(), shown, changed_at)).encode()
    ).hexdigest()[:32]

    def render() -> str:
        found = real_issues().filter(identifier__in=shown).defer("cap", "outline")
        issues = sorted(found.select_related("bulletin__station__centre"), key=_gravest_first)
        context = {
            "issues": issues,
            "changed_at": changed_at,
            "site": settings.BASE_URL,
            "own_path": request.path,
        }
        return UNPRINTABLE.sub("", render_to_string(template, context))  # without the request

    def cached() -> str:
        return str(cache.get_or_set(f"public-warnings:{tag}", render))

    settled_at = changed_at if changed_at + SETTLED_AFTER <= now else None
    return _answer(request, cached, content_type, tag, settled_at, FRESH_SECONDS)


def _gravest_first(issue: Issue) -> tuple[bool, int, int]:
    return issue.bulletin.kind == Kind.ALL_CLEAR, issue.level, -issue.pk


def _answer(
    request: HttpRequest,
    body: Callable[[], str],
    content_type: str,
    tag: str,
    changed_at: datetime | None,
    max_age: int,
) -> HttpResponse:
    modified = int(changed_at.timestamp()) if changed_at else None
    response = get_conditional_response(request, etag=f'"{tag}"', last_modified=modified)
    response = response or HttpResponse(body(), content_type=f"{content_type}; charset=utf-8")
    response["ETag"] = f'"{tag}"'
    response["Access-Control-Allow-Origin"] = "*"
    if modified:
        response["Last-Modified"] = http_date(modified)
    patch_cache_control(response, public=True, max_age=max_age)
    # A middleware has looked at the session, but nothing here depends on who asks.
    request.session.accessed = False
    return response
