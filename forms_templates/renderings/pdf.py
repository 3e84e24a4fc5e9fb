"""A sheet as the paper form. A child process lays it out, so that a stuck one can be killed."""

import atexit
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from django.template.loader import render_to_string

from forms_templates.renderings import typesetter
from forms_templates.sheets import Sheet

LIMIT_SECONDS = 20.0
# -P keeps the script's folder off the path, where html.py would hide the standard library's.
COMMAND = (sys.executable, "-P", str(Path(typesetter.__file__)))


class RenderingFailed(Exception):
    """There is no PDF. The text says why."""


def render_pdf(sheet: Sheet) -> bytes:
    """Threads take turns. The limit holds for the wait, and again for the rendering."""
    return _child.typeset(_as_html(sheet))


@contextmanager
def second_renderer() -> Iterator[Callable[[Sheet], bytes]]:
    """As `render_pdf`, in a process of its own. It takes a second or two to start."""
    with own_typesetter() as typeset:
        typeset("")  # no form is to wait for that
        yield lambda sheet: typeset(_as_html(sheet))


def _as_html(sheet: Sheet) -> str:
    return render_to_string("forms_templates/paper.html", {"sheet": sheet})


def render_report(template: str, context: dict[str, Any]) -> bytes:
    """Any other paper, by a typesetter of its own, so that no warning's form waits behind it."""
    with own_typesetter() as typeset:
        return typeset(render_to_string(template, context))


@contextmanager
def own_typesetter() -> Iterator[Callable[[str], bytes]]:
    """From HTML to PDF, for several papers in a row."""
    child = Child()
    try:
        yield child.typeset
    finally:
        child.stop()


def warm_up() -> None:
    """Start the child without waiting for it, so that the first alarm need not. Never raises."""
    _child.warm_up()


class Child:
    """One typesetter process, started when needed and replaced when it fails."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self._turn = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def warm_up(self) -> None:
        if self._turn.acquire(blocking=False):
            try:
                with suppress(RenderingFailed):  # the first rendering will report it
                    self._running()
            finally:
                self._turn.release()

    def typeset(self, html: str) -> bytes:
        if not self._turn.acquire(timeout=LIMIT_SECONDS):
            raise RenderingFailed(f"The PDF renderer was busy for {LIMIT_SECONDS:g} seconds.")
        try:
            answer = self._ask(self._running(), html.encode(errors="replace"))
        finally:
            self._turn.release()
        if not answer.startswith(b"%PDF"):
            raise RenderingFailed(f"The PDF renderer failed: {answer.decode(errors='replace')}")
        return answer

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError, ValueError):
                process.communicate()

    def _running(self) -> subprocess.Popen[bytes]:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            try:
                self._process = subprocess.Popen(
                    COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE
                )
            except OSError as error:
                raise RenderingFailed(f"The PDF renderer did not start: {error}") from error
        return self._process

    def _ask(self, process: subprocess.Popen[bytes], html: bytes) -> bytes:
        assert process.stdin
        assert process.stdout
        overdue = threading.Event()

        def give_up() -> None:
            overdue.set()
            process.kill()  # which also ends a read or write that is blocked below

        watchdog = threading.Timer(LIMIT_SECONDS, give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            typesetter.write_frame(process.stdin, html)
            return typesetter.read_frame(process.stdout)
        except (OSError, EOFError) as error:
            self.stop()
            raise RenderingFailed(
                f"The PDF was not ready after {LIMIT_SECONDS:g} seconds."
                if overdue.is_set()
                else f"The PDF renderer ended with status {process.returncode}."
            ) from error
        except BaseException:
            self.stop()  # or the next caller would be handed this caller's PDF
            raise
        finally:
            watchdog.cancel()


_child = Child()
atexit.register(_child.stop)
# A forked worker must not share its parent's pipes, or a lock that was held at the fork.
os.register_at_fork(after_in_child=_child.forget)
