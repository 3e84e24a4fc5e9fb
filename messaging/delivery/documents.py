"""Each form is rendered once, by a worker, and stored. Its failure never holds a letter back."""

import logging
from collections.abc import Callable
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from alertplan.background import lanes
from alertplan.background.wake import wake
from forms_templates.renderings import pdf
from forms_templates.sheets import Sheet
from messaging import journal
from messaging.delivery import leases
from messaging.delivery.models import Delivery, State
from messaging.journal import Event
from messaging.models import Document, Message

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 2  # a form that took two workers down with it gets no third
BACKLOG = 6  # forms: more than one renderer gets through while a second starts


def store(sheet: Sheet, *, filename: str) -> Document:
    return Document.objects.create(filename=filename, sheet_json=sheet.model_dump_json())


def pdf_of(document: Document) -> bytes:
    """The stored PDF, rendered now if no worker has done so. Raises `pdf.RenderingFailed`."""
    if document.state != Document.State.READY:
        _keep(document, pdf.render_pdf(document.sheet))
        document.refresh_from_db(fields=["state", "pdf", "error"])
    return bytes(document.pdf)


def try_again(document: Document) -> None:
    failed = Document.objects.filter(pk=document.pk, state=Document.State.FAILED)
    if failed.update(state=Document.State.PENDING, attempts=0):
        document.state = Document.State.PENDING


def awaited(now: datetime) -> QuerySet[Delivery]:
    """The deliveries whose form nobody has rendered or is rendering, warnings first."""
    return (
        Delivery.objects.filter(state=State.QUEUED, letter__document__state=Document.State.PENDING)
        .exclude(letter__document__leased_until__gt=now)
        .order_by("-letter__is_urgent", "id")
    )


def render_next(render: Callable[[Sheet], bytes] | None = None) -> bool:
    """Render one form. Returns False when none is wanted."""
    now = timezone.now()
    if not (wanted := _wanted(now)):
        return False
    if len(wanted) >= BACKLOG and render is None:
        wake("messaging.tasks.render_backlog")
    pending = Document.objects.filter(leases.unclaimed(now), state=Document.State.PENDING)
    document = pending.filter(pk=wanted[0]).first()
    if document and leases.claim(document, pending, now=now):
        _render(document, render or pdf.render_pdf)
    return True


def render_backlog() -> bool:
    """Use a second core, and its renderer's memory, for as long as a backlog lasts."""
    if len(_wanted(timezone.now())) >= BACKLOG:
        with pdf.second_renderer() as render:
            while not lanes.closed.is_set() and render_next(render):
                pass
    return False


def _wanted(now: datetime) -> list[int]:
    """The ids of the first forms that are awaited."""
    return list(dict.fromkeys(awaited(now).values_list("letter__document", flat=True)[:200]))


def _render(document: Document, render: Callable[[Sheet], bytes]) -> None:
    if document.attempts > MAX_ATTEMPTS:
        _give_up(document, "the worker stopped while rendering it")
        return
    try:
        with leases.kept(document):
            content = render(document.sheet)
    except Exception as error:
        logger.exception("Could not render %s", document)
        _give_up(document, str(error) or repr(error))
    else:
        _keep(document, content)


def _keep(document: Document, content: bytes) -> None:
    Document.objects.filter(pk=document.pk).exclude(state=Document.State.READY).update(
        state=Document.State.READY, pdf=content, error="", leased_until=None
    )
    _release_letters(document)


@transaction.atomic
def _give_up(document: Document, error: str) -> None:
    pending = Document.objects.filter(pk=document.pk, state=Document.State.PENDING)
    if not pending.update(state=Document.State.FAILED, error=error, leased_until=None):
        return
    if message := Message.objects.filter(document=document).first():
        journal.record(
            Event.PDF_FAILED,
            message.incident,
            centre=message.sender,
            message=message,
            now=timezone.now(),
            error=error,
        )
    _release_letters(document)


def _release_letters(document: Document) -> None:
    waiting = Delivery.objects.filter(state=State.QUEUED, letter__document=document)
    for channel in set(waiting.values_list("channel", flat=True)):
        for _thread in range(2):  # one composes while the other waits for the server or the disk
            wake("messaging.tasks.deliver", channel)
