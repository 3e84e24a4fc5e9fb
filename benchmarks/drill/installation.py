"""The system under the drill, and the ways to break it."""

import shutil
import subprocess
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from benchmarks.mailbox import Mailbox
from tests.end_to_end.installation import staff
from tests.services.postgres import running_cluster
from tests.services.redis import RedisServer
from tests.services.site import ROOT, Site

DEADLINE_SECONDS = 18
PLANS = ("rhine", "elbe")


class Fault(NamedTuple):
    name: str
    begin: Callable[[], object]
    mend: Callable[[], object]
    may_double: bool = False  # it can come between a mail server's "OK" and our note of it
    lets_us_file: bool = True


class Installation(NamedTuple):
    site: Site
    mailbox: Mailbox
    tokens: dict[str, str]
    faults: list[Fault]


@contextmanager
def installation(folder: Path, *, with_celery: bool) -> Iterator[Installation]:
    with ExitStack() as stack:
        mailbox = Mailbox()
        mailbox.start()
        stack.callback(mailbox.stop)
        site = Site(folder, EMAIL_URL=f"{mailbox.url}?timeout=5")
        faults = [
            Fault("mail refused", mailbox.defer, mailbox.accept),
            Fault("mail hangs", mailbox.stall, mailbox.accept),
            Fault("mail drops connections", mailbox.stop, mailbox.start, may_double=True),
        ]
        if with_celery:
            faults += _with_servers(site, stack)
        stack.callback(lambda: [process.kill() for process in site.processes])

        faults.append(_killing("web killed", site.serve, may_double=not with_celery, files=False))
        for plan in PLANS:
            _load_with_short_deadline(site, plan)
        tokens = {code: token for plan in PLANS for code, token in staff(site, plan).items()}
        if with_celery:
            faults += [_killing(f"worker {n} killed", site.worker, may_double=True) for n in (1, 2)]
            faults.append(_killing("beat killed", site.beat))
        site.wait_until_healthy()
        yield Installation(site, mailbox, tokens, faults)


def _with_servers(site: Site, stack: ExitStack) -> list[Fault]:
    database = stack.enter_context(running_cluster()).new_database()
    redis = RedisServer(site.folder)
    redis.start()
    stack.callback(redis.stop)
    site.environment |= {"DATABASE_URL": database.url, "REDIS_URL": redis.url}

    def flush() -> None:
        subprocess.run(["redis-cli", "-u", redis.url, "flushall"], check=True, capture_output=True)

    return [
        Fault("Redis stopped", redis.stop, redis.start),
        Fault("Redis frozen", redis.freeze, redis.thaw),
        Fault("Redis flushed", flush, flush),
        Fault("database restarted", database.stop, database.start, True, lets_us_file=False),
    ]


def _killing(
    name: str, start: Callable[[], object], *, may_double: bool = False, files: bool = True
) -> Fault:
    """Starts the process, and gives the fault that kills it and starts another."""
    running = [start()]
    return Fault(
        name, lambda: running.pop().kill(), lambda: running.append(start()), may_double, files
    )


def _load_with_short_deadline(site: Site, plan: str) -> None:
    folder = Path(shutil.copytree(ROOT / "fixtures" / plan, site.folder / plan))
    procedure = folder / "procedure.yaml"
    short = f"within_hours: {DEADLINE_SECONDS / 3600}"
    procedure.write_text(procedure.read_text().replace("within_hours: 1", short))
    loaded = site.run("load_plan", folder)
    assert loaded.returncode == 0, loaded.stderr
