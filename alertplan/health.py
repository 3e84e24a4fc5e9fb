"""/healthz, for a monitor outside: nothing inside can report that everything has stopped."""

import logging

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseFailure
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from alertplan.background import heartbeat, hold

logger = logging.getLogger(__name__)


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        state = {"database": True, "worker": heartbeat.worker_is_alive(timezone.now())}
        if hold.is_held():
            state["held"] = True
    except DatabaseFailure as error:
        logger.error("The database does not answer: %s", error)
        state = {"database": False, "worker": False}
    return JsonResponse(state, status=200 if state["worker"] else 503)
