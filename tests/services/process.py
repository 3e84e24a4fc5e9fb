import os
import signal
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.services.waiting import wait_until


class Process:
    """A command in a process group of its own, so that a signal reaches it and nothing else."""

    def __init__(self, command, *, folder, **popen_options):
        self.command = [str(part) for part in command]
        with tempfile.NamedTemporaryFile(dir=folder, suffix=".log", delete=False) as log:
            self._log_path = Path(log.name)
            self._popen = subprocess.Popen(
                self.command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                **popen_options,
            )
        self.pid = self._popen.pid

    @property
    def log(self):
        return self._log_path.read_text(errors="replace")

    @property
    def is_running(self):
        return self._popen.poll() is None

    def wait_for(self, condition, what):
        """Like wait_until, but fails at once if the process ends."""

        def holds():
            was_running = self.is_running
            result = condition()
            assert result or was_running, f"{self.command} ended before {what}:\n{self.log}"
            return result

        return wait_until(holds, what)

    def wait_for_log(self, text):
        self.wait_for(lambda: text in self.log, f"{text!r} in the log")

    @contextmanager
    def logging(self, text):
        """After the block, wait until the text has been logged anew."""
        start = len(self.log)
        yield
        self.wait_for(lambda: text in self.log[start:], f"{text!r} in the log again")

    def wait(self):
        """The exit status."""
        return self._popen.wait(timeout=60)

    def signal(self, number):
        if self.is_running:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, number)

    def interrupt(self):
        """Ctrl-C, which a terminal sends to the whole group."""
        self.signal(signal.SIGINT)
        return self.wait()

    def stop(self):
        """As Docker stops a container."""
        self._popen.terminate()
        return self.wait()

    def kill(self):
        """As a power cut would."""
        self.signal(signal.SIGKILL)
        return self.wait()
