"""The pytest plugin that hands out real servers and processes, and ends them afterwards."""

import fcntl
import shutil

import pytest

from tests.services import waiting
from tests.services.browser import chromium
from tests.services.postgres import running_cluster
from tests.services.redis import RedisServer
from tests.services.site import Site
from tests.services.smtp import SmtpServer

SITES = pytest.StashKey[list[Site]]()


@pytest.fixture
def wait_until():
    return waiting.wait_until


@pytest.fixture
def smtp_server():
    server = SmtpServer()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def redis(tmp_path):
    server = RedisServer(tmp_path)
    server.start()
    yield server
    server.stop()


@pytest.fixture(scope="session")
def postgres_cluster():
    with running_cluster() as cluster:
        yield cluster


@pytest.fixture
def postgres(postgres_cluster):
    """An empty database, apart from the one that the suite itself may be running on."""
    postgres_cluster.ensure_running()
    return postgres_cluster.new_database()


@pytest.fixture(scope="session")
def migrated_data(tmp_path_factory, worker_id):
    """A data folder with an empty SQLite database. One of pytest's workers makes it for all."""
    own = tmp_path_factory.getbasetemp()
    site = Site(own if worker_id == "master" else own.parent)
    with (site.folder / "migrating").open("w") as turn:
        fcntl.flock(turn, fcntl.LOCK_EX)
        if not site.data.exists():
            migrated = site.run("migrate")
            assert migrated.returncode == 0, migrated.stderr
    return site.data


@pytest.fixture
def new_site(request, tmp_path_factory):
    """`new_site(EMAIL_URL=smtp_server.url).serve()`. A test that fails shows every log.

    `migrated=True` saves the seconds that a first start takes.
    """
    sites = request.node.stash[SITES] = []

    def create(*, migrated=False, **environment):
        sites.append(Site(tmp_path_factory.mktemp("site"), **environment))
        if migrated:
            no_key = shutil.ignore_patterns("secret-key")
            shutil.copytree(request.getfixturevalue("migrated_data"), sites[-1].data, ignore=no_key)
        return sites[-1]

    yield create
    for site in sites:
        for process in site.processes:
            process.kill()


@pytest.fixture
def browser():
    """One for each test, so that Playwright's event loop is gone before the next test starts."""
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    """A page whose scripts must not throw."""
    page = browser.new_page(locale="en-GB")
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    assert errors == []


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.failed:
        for site in item.stash.get(SITES, []):
            report.sections += [(" ".join(p.command), p.log[-10_000:]) for p in site.processes]
    return report
