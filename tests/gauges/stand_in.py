"""PEGELONLINE's list of stations, over HTTP on loopback, as its OpenAPI description has it."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from tests.services.waiting import HOST

PATH = "/webservices/rest-api/v2"


def station(name, km, water="ELBE", **series):
    """`series` are such as W=(212, "cm", time)."""
    return {
        "uuid": f"uuid-{name}",
        "shortname": name,
        "longname": name,
        "km": km,
        "water": {"shortname": water, "longname": water},
        "timeseries": [
            {
                "shortname": key,
                "unit": unit,
                "currentMeasurement": {"timestamp": at.isoformat(), "value": value},
            }
            for key, (value, unit, at) in series.items()
        ],
    }


class Pegelonline:
    def __init__(self):
        self.stations, self.requests = [], 0
        self.failure = None  # a status and a body, in place of the list
        service = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                service.requests += 1
                status, body = service.failure or service.answer(urlsplit(self.path))
                self.send_response(status)
                self.send_header("Content-Type", "application/json;charset=UTF-8")
                self.end_headers()
                self.wfile.write(body.encode())

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer((HOST, 0), Handler)
        self.url = f"http://{HOST}:{self._server.server_port}{PATH}"
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()

    def answer(self, url):
        if url.path != f"{PATH}/stations.json":
            return 404, json.dumps({"status": 404, "message": "No such resource."})
        query = {key: values[0] for key, values in parse_qs(url.query).items()}
        listed = [s for s in self.stations if s["water"]["shortname"] in query["waters"].split(",")]
        if not query.get("includeTimeseries") == query.get("includeCurrentMeasurement") == "true":
            listed = [s | {"timeseries": []} for s in listed]
        return 200, json.dumps(listed)

    def stop(self):
        self._server.shutdown()
        self._server.server_close()
