import errno
import multiprocessing
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import OperationalError, connection, connections
from django.utils.module_loading import import_string

from alertplan.cli import add_address_options
from alertplan.web_server import WebServer

START_UP_LOCK = 1986_11_01  # any number, as long as every web server uses the same


class Command(BaseCommand):
    """A subclass extends `prepare` to add data, and `announce` to say more."""

    help = "Brings the database up to date and serves alertplan, with a worker unless Redis is set."

    def add_arguments(self, parser: CommandParser) -> None:
        add_address_options(parser)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        with _listen(host, port) as listener:
            connections.close_all()  # a connection must not cross a fork
            # In a process of its own, since Python would keep the memory that migrating takes.
            preparation = multiprocessing.get_context("fork").Process(target=self._prepare_or_exit)
            preparation.start()
            preparation.join()
            if preparation.exitcode:
                sys.exit(1)
            server = WebServer(
                listener, embeds_worker=not settings.REDIS_URL, when_ready=self.announce
            )
        server.run()

    def _prepare_or_exit(self) -> None:
        try:
            with _one_server_at_a_time():
                self.prepare()
        except OperationalError as error:
            sys.exit(f"The database cannot be used: {error}")
        except (CommandError, KeyboardInterrupt) as error:
            sys.exit(str(error))
        finally:
            connections.close_all()

    def prepare(self) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        import_string(settings.PLAN_LOADER)()

    def announce(self) -> None:
        self.stdout.write(f"alertplan is at {settings.BASE_URL}/ (stop it with Ctrl-C)")
        self.stdout.write(f"Its data folder is {settings.DATA_DIR}")
        self.stdout.flush()
        if not settings.EMAIL_IS_SET_UP and not settings.DEMO:
            self.stderr.write("No mail can leave until EMAIL_URL is set.")


def _listen(host: str, port: int) -> socket.socket:
    """Take the port first, so that a second server is turned away before it migrates anything."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(
                f"Port {port} is taken. Stop what is using it, or choose another with --port."
            ) from error
        raise CommandError(f"Cannot listen on {host}, port {port}: {error.strerror}") from error


@contextmanager
def _one_server_at_a_time() -> Iterator[None]:
    """Web servers that start together on one PostgreSQL would all try to migrate it."""
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [START_UP_LOCK])
    try:
        yield
    finally:
        connection.close()  # which frees the lock
