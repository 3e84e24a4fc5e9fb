import json
import threading
from dataclasses import dataclass
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.services.waiting import HOST


@dataclass
class Request:
    method: str
    path: str
    headers: Message
    body: bytes


class StandIn:
    """An HTTP server on loopback. `answer(request)` returns a status and what to send as JSON."""

    def __init__(self):
        self.requests = []
        self._planned = []
        self._goes_on = threading.Event()
        self._goes_on.set()
        self._server = ThreadingHTTPServer((HOST, 0), _Handler)
        self._server.stand_in = self
        self.url = f"http://{HOST}:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *error):
        self.stop()

    def stop(self):
        self.resume()
        self._server.shutdown()
        self._server.server_close()

    def fail_next(self, status, body=None, headers=None):
        self._planned.append((status, body or {}, headers or {}))

    def stall(self):
        self._goes_on.clear()

    def resume(self):
        self._goes_on.set()

    def answer(self, request):
        raise NotImplementedError

    def handle(self, request):
        self.requests.append(request)
        self._goes_on.wait()
        return self._planned.pop(0) if self._planned else (*self.answer(request), {})


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(self.command, self.path, self.headers, body)
        status, answer, headers = self.server.stand_in.handle(request)
        content = json.dumps(answer).encode()
        try:
            self.send_response(status)
            for name, value in ({"Content-Type": "application/json"} | headers).items():
                self.send_header(name, value)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)
        except ConnectionError:
            pass  # the client has run out of patience

    do_GET = do_POST  # noqa: N815

    def log_message(self, *message):
        pass
