from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from alertplan.centres.views.access import signed_in
from messaging.system.status import status_for


@never_cache
@require_safe
def system(request: HttpRequest) -> HttpResponse:
    context = {
        "status": status_for(signed_in(request), now=timezone.now()),
        "database": connection.display_name,
        "uses_celery": bool(settings.REDIS_URL),
        "is_demo": settings.DEMO,
    }
    return render(request, "system/system.html", context)
