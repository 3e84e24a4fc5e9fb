"""Postmark's POST /email, as one of Anymail's providers."""

import json
import uuid

from tests.stand_ins.server import StandIn

TOKEN = "not-a-real-token"


class Postmark(StandIn):
    def __init__(self):
        super().__init__()
        self.mails = []
        self.inactive = set()

    def answer(self, request):
        if request.headers["X-Postmark-Server-Token"] != TOKEN:
            return 401, {
                "ErrorCode": 10,
                "Message": "No Account or Server API tokens were supplied",
            }
        mail = json.loads(request.body)
        if not (mail.get("TextBody") or mail.get("HtmlBody")):
            return 422, {"ErrorCode": 300, "Message": "Provide either email TextBody or HtmlBody"}
        if mail["To"] in self.inactive:
            words = (
                "You tried to send to recipient(s) that have been marked as inactive. "
                f"Found inactive addresses: {mail['To']}. Inactive recipients have bounced."
            )
            return 422, {"ErrorCode": 406, "Message": words}
        self.mails.append(mail | {"MessageID": str(uuid.uuid4())})
        sent = {"To": mail["To"], "MessageID": self.mails[-1]["MessageID"]}
        return 200, sent | {"ErrorCode": 0, "Message": "OK"}
