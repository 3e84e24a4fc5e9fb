"""A throw-away PostgreSQL. `python -m tests.services.postgres COMMAND…` runs a command with one."""

import os
import shutil
import subprocess
import sys
import tempfile
import uuid
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg2

from tests.services.process import Process
from tests.services.waiting import HOST, free_port

# PostgreSQL refuses to run as root.
OWNER = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}


class Cluster:
    def __init__(self, folder):
        self._folder = folder
        self.port = free_port()
        if OWNER:
            shutil.chown(folder, **OWNER)
        options = ["--auth=trust", "--encoding=UTF8", "--locale=C.UTF-8", "--username=postgres"]
        initdb = self._run("initdb", "--no-sync", *options)
        assert initdb.wait() == 0, initdb.log

    def start(self):
        options = ["-h", HOST, "-p", self.port, "-k", "", "-c", "fsync=off", "-c", "lc_messages=C"]
        self._process = self._run("postgres", *options)
        self._process.wait_for_log("ready to accept connections")

    def stop(self):
        self._process.interrupt()

    def ensure_running(self):
        if not self._process.is_running:
            self.start()

    def url(self, name):
        return f"postgres://postgres@{HOST}:{self.port}/{name}"

    def new_database(self):
        name = f"alertplan_{uuid.uuid4().hex}"
        with closing(psycopg2.connect(self.url("postgres"))) as connection:
            connection.autocommit = True
            connection.cursor().execute(f"CREATE DATABASE {name}")
        return Database(self, self.url(name))

    def _run(self, program, *arguments):
        debians = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{program}"))
        path = debians[-1] if debians else program
        return Process([path, "-D", "data", *arguments], folder=self._folder, **OWNER)


@dataclass
class Database:
    cluster: Cluster
    url: str

    def stop(self):
        self.cluster.stop()

    def start(self):
        self.cluster.start()


@contextmanager
def running_cluster():
    # Not pytest's folder, which the user "postgres" may not enter.
    with tempfile.TemporaryDirectory(prefix="alertplan-postgres-") as folder:
        cluster = Cluster(folder)
        cluster.start()
        try:
            yield cluster
        finally:
            cluster.stop()


if __name__ == "__main__":
    with running_cluster() as cluster:
        environment = os.environ | {"DATABASE_URL": cluster.new_database().url}
        sys.exit(subprocess.call(sys.argv[1:], env=environment))
