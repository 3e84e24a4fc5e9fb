"""An installation of alertplan, run as an operator runs it."""

import os
import subprocess
import sys
from pathlib import Path

import requests

from tests.services.process import Process
from tests.services.waiting import HOST, free_port, wait_until

BIN = Path(sys.executable).parent
ROOT = Path(__file__).resolve().parents[2]
NOT_INHERITED = ("ALERTPLAN_", "ANYMAIL_", "DJANGO_", "DATABASE_URL", "EMAIL_URL", "REDIS_URL")


class Site:
    """One data folder, one port and one environment, shared by the processes started from it."""

    def __init__(self, folder, **environment):
        self.folder = folder
        self.data = folder / "data"
        self.port = free_port()
        self.url = f"http://{HOST}:{self.port}"
        self.processes = []
        self.environment = {
            **{k: v for k, v in os.environ.items() if not k.startswith(NOT_INHERITED)},
            "ALERTPLAN_DATA": str(self.data),
            "ALERTPLAN_BASE_URL": self.url,
            "PYTHONPATH": str(ROOT),
            "PYTHONUNBUFFERED": "1",
            **environment,
        }

    def start(self, program, *arguments):
        process = Process([BIN / program, *arguments], folder=self.folder, env=self.environment)
        self.processes.append(process)
        return process

    def serve(self, *arguments, command="serve"):
        """Returns once pages are served."""
        process = self.start("alertplan", command, "--port", self.port, *arguments)
        process.wait_for_log("alertplan is at")
        process.wait_for(self.health, "/healthz answered")
        return process

    def demo(self, *arguments):
        return self.serve(*arguments, command="demo")

    def worker(self):
        return self.start("celery", "--app", "alertplan", "worker")

    def beat(self):
        return self.start("celery", "--app", "alertplan", "beat")

    def run(self, *arguments):
        """Run `alertplan ARGUMENTS…` to its end."""
        return subprocess.run(
            [BIN / "alertplan", *map(str, arguments)],
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=120,
        )

    def shell(self, code):
        """Run Python against this site's database, and return what it prints."""
        result = self.run("shell", "--no-imports", "--command", code)
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def request(self, method, path, *, token=None, **options):
        with requests.Session() as session:
            session.trust_env = False  # no proxy
            if token:
                session.headers["Authorization"] = f"Token {token}"
            return session.request(method, self.url + path, timeout=60, **options)

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, **options):
        return self.request("POST", path, **options)

    def health(self):
        """The status of /healthz, or None while nothing answers."""
        try:
            return self.get("/healthz").status_code
        except requests.ConnectionError:
            return None

    def wait_until_healthy(self):
        wait_until(lambda: self.health() == 200, "/healthz to be 200")
