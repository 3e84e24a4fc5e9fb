"""The `alertplan` command: Django's management commands, from any folder."""

import argparse
import io
import math
import os
import signal
import sys
from importlib.metadata import version

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError, ProgrammingError

from alertplan import environment

EVERY_INTERFACE = ("0.0.0.0", "::")


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "alertplan.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Under cron's ASCII locale, printing "Děčín" must not fail a command that has succeeded.
        sys.stdout.reconfigure(errors="backslashreplace")
    command, *arguments = sys.argv[1:] or ["help"]
    if command in ("version", "--version"):
        sys.stdout.write(f"alertplan {version('alertplan')}\n")
        return
    _pass_options_to_settings(command, arguments)
    try:
        settings.INSTALLED_APPS  # noqa: B018 (Django would bury a bad value under other errors)
    except ImproperlyConfigured as error:
        sys.exit(f"alertplan: {error}")
    try:
        execute_from_command_line(sys.argv)
    except (OperationalError, ProgrammingError) as error:
        if "--traceback" in arguments:
            raise
        sys.exit(
            f"alertplan: The database cannot be used: {str(error).strip()}\n"
            "Are ALERTPLAN_DATA and DATABASE_URL right, and has `alertplan serve` run once?"
        )
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


def add_address_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, default=8000, help="Default: 8000.")
    parser.add_argument("--host", default="127.0.0.1", help="Default: 127.0.0.1.")


def add_speed_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--speed", type=_speed, default=1.0, help="60 makes an hour's deadline a minute."
    )


def _pass_options_to_settings(command: str, arguments: list[str]) -> None:
    """Settings are read before a command sees its options, so these go by the environment."""
    # The demo lets anybody in. No stray variable may switch it on for another command.
    os.environ.pop("ALERTPLAN_DEMO", None)
    if command == "demo" or (command == "help" and "demo" in arguments):
        os.environ["ALERTPLAN_DEMO"] = "1"
    if command not in ("serve", "demo"):
        return

    parser = argparse.ArgumentParser(f"alertplan {command}", add_help=False)
    add_address_options(parser)
    if command == "demo":
        add_speed_option(parser)
    options, _ = parser.parse_known_args(arguments)
    if command == "demo":
        os.environ["ALERTPLAN_SPEED"] = str(options.speed)
    if not environment.text("ALERTPLAN_BASE_URL"):
        host = "127.0.0.1" if options.host in EVERY_INTERFACE else options.host
        host = f"[{host}]" if ":" in host else host
        os.environ["ALERTPLAN_BASE_URL"] = f"http://{host}:{options.port}"


def _port(typed: str) -> int:
    if not typed.isdecimal() or not 1 <= int(typed) <= 65535:
        raise argparse.ArgumentTypeError(f"{typed!r} is not a port from 1 to 65535")
    return int(typed)


def _speed(typed: str) -> float:
    try:
        speed = float(typed.replace(",", "."))
    except ValueError:
        speed = math.nan
    if not 0.01 <= speed <= 100_000:
        raise argparse.ArgumentTypeError(f"{typed!r} is not a number from 0.01 to 100000")
    return speed
