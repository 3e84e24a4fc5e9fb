"""What an operator installs: the wheel, and the services of docker-compose.yml."""

import subprocess
import sys
import tomllib
import zipfile

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.services.site import ROOT
from tests.services.waiting import HOST

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as archive:
        yield archive


def test_the_wheel_holds_every_plan_file_template_and_static_file(wheel):
    packages = [path.parent for path in ROOT.glob("*/__init__.py")]
    files = {
        path.relative_to(ROOT).as_posix()
        for package in packages
        if package.name not in ("tests", "benchmarks")
        for path in package.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert {"yaml", "html", "css"} <= {name.rpartition(".")[2] for name in files}
    assert files - set(wheel.namelist()) == set()


def test_the_compose_files_commands_run_the_wheel(wheel, new_site, postgres, redis, tmp_path):
    """Without Docker: each command starts directly, with loopback for its addresses."""
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    wheel.extractall(tmp_path / "installed")
    site = new_site(
        DATABASE_URL=postgres.url, REDIS_URL=redis.url, PYTHONPATH=str(tmp_path / "installed")
    )

    def start(command):
        local = [part.replace("0.0.0.0", HOST).replace("8000", str(site.port)) for part in command]
        return site.start(*local)

    web = start(services["web"]["command"])
    web.wait_for_log("alertplan is at")
    assert start(services["web"]["healthcheck"]["test"][1:]).wait() == 0
    assert site.health() == 503

    worker = start(services["worker"]["command"])
    site.wait_until_healthy()
    beat = start(services["beat"]["command"])
    worker.wait_for_log("Beat keeps the schedule again")

    assert site.get("/accounts/login/").status_code == 200
    assert [process.stop() for process in (beat, worker, web)] == [0, 0, 0]
    assert "Traceback" not in beat.log + worker.log + web.log


def test_every_dependency_is_pinned():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    pinned = {canonicalize_name(pin.name) for pin in pins if "==" in str(pin.specifier)}
    declared = (
        PROJECT["project"]["dependencies"] + PROJECT["project"]["optional-dependencies"]["dev"]
    )
    assert {canonicalize_name(Requirement(line).name) for line in declared} - pinned == set()
