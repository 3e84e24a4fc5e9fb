"""/healthz, for a monitor outside: nothing inside can report that everything has stopped."""

import logging

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseFailure
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from alertplan.background import heartbeat

logger = logging.getLogger(__name__)


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        database, worker = True, heartbeat.worker_is_alive(timezone.now())
    except DatabaseFailure as error:
        logger.error("The database does not answer: %s", error)
        database, worker = False, False
    return JsonResponse({"database": database, "worker": worker}, status=200 if worker else 503)
