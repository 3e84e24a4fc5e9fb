import signal

from tests.services.process import Process
from tests.services.waiting import HOST, free_port


class RedisServer:
    """Saves nothing, so stopping it loses all that it held."""

    def __init__(self, folder):
        self._folder = folder
        self.port = free_port()
        self.url = f"redis://{HOST}:{self.port}/0"

    def start(self):
        command = ["redis-server", "--bind", HOST, "--port", self.port, "--save", ""]
        self._process = Process(command, folder=self._folder)
        self._process.wait_for_log("Ready to accept connections")

    def stop(self):
        self._process.kill()

    def freeze(self):
        """Connections still open, but get no answer."""
        self._process.signal(signal.SIGSTOP)

    def thaw(self):
        self._process.signal(signal.SIGCONT)
