"""HylaFAX, through its own clients: `sendfax` submits a job, and `faxstat` tells how it ended."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from django.conf import settings

from messaging.delivery.channels.adapter import NoResultYet
from messaging.delivery.problems import Problem, TryLater, Undelivered

TIMEOUT_SECONDS = 30
REDIAL_SECONDS = 60
# faxstat takes the format of its list only from the user's own settings file.
HYLARC = 'JobFmt: "%j|%J|%a|%s"\nPassiveMode: true\n'
DONE, FAILED = "D", "F"
CAUSES = {"busy": Problem.BUSY, "no answer": Problem.NO_ANSWER, "no carrier": Problem.NO_FAX_TONE}


def submit(tiff: bytes, *, number: str, tag: str, is_urgent: bool) -> str:
    """Returns the job's id. It dials once: the outbox redials, so the journal shows each try."""
    answer = _run(
        *("sendfax", "-n", "-m", "-s", "a4"),  # no cover page, fine resolution
        *("-T", "1", "-t", "1", "-k", "now + 30 minutes"),
        *("-P", "high" if is_urgent else "normal"),
        *("-i", tag, "-d", number, "fax.tif"),
        tiff=tiff,
    )
    if job := re.search(r"request id is (\d+)", answer):
        return job[1]
    raise TryLater(Problem.UNEXPECTED, answer)


def require_done(job: str, *, tag: str) -> None:
    """Raises `TryLater` if the job has failed, and `NoResultYet` if it has not ended."""
    try:
        listing = _run("faxstat", "-s", "-d")
    except Undelivered as error:
        raise NoResultYet(error.detail) from error
    # With the tag, since a server that was set up anew counts its jobs from 1 again.
    found = re.findall(rf"^{job}\|{tag}\|(.)\|(.*)$", listing, re.MULTILINE)
    if not found:
        raise NoResultYet(f"HylaFAX does not list job {job}")
    state, words = found[-1]
    if state == FAILED:
        causes = (problem for cause, problem in CAUSES.items() if cause in words.lower())
        raise TryLater(next(causes, Problem.BROKEN_OFF), words, pause=REDIAL_SECONDS)
    if state != DONE:
        raise NoResultYet(words or f"HylaFAX job {job} is in the queue")


def _run(program: str, *arguments: str, tiff: bytes = b"") -> str:
    with tempfile.TemporaryDirectory(prefix="alertplan-fax-") as folder:
        Path(folder, ".hylarc").write_text(HYLARC)
        Path(folder, "fax.tif").write_bytes(tiff)
        try:
            done = subprocess.run(
                [program, "-h", settings.HYLAFAX_SERVER, *arguments],
                cwd=folder,
                env={"HOME": folder, "PATH": os.environ.get("PATH", os.defpath), "LC_ALL": "C"},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=TIMEOUT_SECONDS,
                start_new_session=True,  # or it would ask for a password on the operator's terminal
            )
        except FileNotFoundError as error:
            raise TryLater(Problem.NOT_SET_UP, f"{program} is not installed") from error
        except subprocess.TimeoutExpired as error:
            raise TryLater(Problem.UNREACHABLE, f"{program} got no answer") from error
    if "Login failed" in done.stderr:
        raise TryLater(Problem.SIGN_IN_REFUSED, done.stderr)
    # faxstat ends with status 0 even when it reaches no server.
    if done.returncode or not done.stdout:
        raise TryLater(Problem.UNREACHABLE, done.stderr)
    return done.stdout
