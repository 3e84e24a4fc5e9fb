import os
import shutil
from contextlib import contextmanager
from unittest import mock

from django.db import connections
from playwright.sync_api import sync_playwright

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@contextmanager
def chromium():
    """The system's Chromium, or else Playwright's own.

    Playwright leaves an event loop running in this thread. Django then takes the test for async
    code: it refuses queries, and would open a second connection outside the test's transaction.
    """
    connection = connections["default"]
    with mock.patch.dict(os.environ, DJANGO_ALLOW_ASYNC_UNSAFE="1"), sync_playwright() as driver:
        connections["default"] = connection
        with driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=QUIET
        ) as browser:
            yield browser
