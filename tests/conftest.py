import functools
import logging
from datetime import UTC, datetime

import pytest
import time_machine

from alertplan.settings import LOCALE_PATHS
from forms_templates.renderings import pdf
from forms_templates.sheets import Sheet
from rivers.plan_files import read_folder, shipped_folders
from rivers.plan_store import store_plan

pytest.register_assert_rewrite("tests.timeline")
logging.getLogger("mail.log").setLevel(logging.WARNING)  # aiosmtpd logs every command

from tests.timeline import Clock, ErrorLog, River  # noqa: E402

START = datetime(2026, 3, 10, 8, 0, tzinfo=UTC)


@pytest.fixture
def clock():
    with time_machine.travel(START, tick=False) as traveller:
        yield Clock(traveller)


@pytest.fixture
def catalogues(settings):
    """Our translations, which are otherwise switched off."""
    settings.LOCALE_PATHS = LOCALE_PATHS


@pytest.fixture
def errors():
    """What the workers logged as an error. They carry on after one, so a test would not notice."""
    log = ErrorLog()
    logging.getLogger("messaging").addHandler(log)
    yield log.records
    logging.getLogger("messaging").removeHandler(log)
    assert [log.format(record) for record in log.records] == []


@pytest.fixture
def new_river(db, clock, errors, smtp_server, settings, monkeypatch):
    """Makes a `River` of a loaded plan. Its mail goes through a real SMTP server."""
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = smtp_server.host, smtp_server.port
    # The real renderer, but a form that many tests send alike is rendered once.
    monkeypatch.setattr(pdf, "render_pdf", lambda sheet: _rendered(sheet.model_dump_json()))
    return lambda version: River(version, smtp_server)


@pytest.fixture
def rhine(new_river):
    return new_river(store_plan(_documents("rhine")))


@pytest.fixture
def elbe(new_river):
    return new_river(store_plan(_documents("elbe")))


@pytest.fixture
def danube(new_river):
    return new_river(store_plan(_documents("danube")))


@functools.cache
def _documents(name):
    return read_folder(next(folder for folder in shipped_folders() if folder.name == name))


@functools.cache
def _rendered(sheet_json, render=pdf.render_pdf):
    return render(Sheet.model_validate_json(sheet_json))
