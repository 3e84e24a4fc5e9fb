"""A centre's own system, which checks webhooks by the Standard Webhooks specification."""

import base64
import hmac
import json
import time

from tests.stand_ins.server import StandIn

TOLERANCE_SECONDS = 300


class Receiver(StandIn):
    def __init__(self):
        super().__init__()
        self.secret = ""
        self.events = []

    def answer(self, request):
        name, moment = request.headers["webhook-id"], request.headers["webhook-timestamp"]
        key = base64.b64decode(self.secret.removeprefix("whsec_"))
        digest = hmac.digest(key, f"{name}.{moment}.".encode() + request.body, "sha256")
        signatures = request.headers["webhook-signature"].split()
        is_fresh = abs(time.time() - int(moment)) <= TOLERANCE_SECONDS
        if not is_fresh or f"v1,{base64.b64encode(digest).decode()}" not in signatures:
            return 401, {}
        self.events.append(json.loads(request.body))
        return 200, {}
