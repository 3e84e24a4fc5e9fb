"""Twilio's Messages and Calls (API 2010-04-01), and the callbacks that it signs.

The signature is worked out here, so that the library is not checked against itself.
"""

import base64
import hmac
import re
import uuid
from dataclasses import dataclass, field
from urllib.parse import parse_qs, urlencode, urlsplit
from xml.etree import ElementTree

from django.conf import settings
from django.test import Client

from tests.stand_ins.server import StandIn

ACCOUNT_SID = "AC" + "0" * 32
AUTH_TOKEN = "not-a-real-token"
NUMBER = "+447700900000"
ROUTE = rf"/2010-04-01/Accounts/{ACCOUNT_SID}/(Messages|Calls)(?:/(\w+))?\.json"


def error(status, code, message="Refused"):
    more = f"https://www.twilio.com/docs/errors/{code}"
    return status, {"code": code, "message": message, "more_info": more, "status": status}


def call_back(url, token=AUTH_TOKEN, **fields):
    """As through a proxy: the request does not show the public host."""
    url, fields = url.partition("#")[0], {"AccountSid": ACCOUNT_SID} | fields
    signed = url + "".join(name + fields[name] for name in sorted(fields))
    signature = base64.b64encode(hmac.digest(token.encode(), signed.encode(), "sha1")).decode()
    return Client(enforce_csrf_checks=True).post(
        urlsplit(url).path,
        urlencode(fields),
        content_type="application/x-www-form-urlencoded",
        headers={"X-Twilio-Signature": signature},
    )


def spoken(twiml):
    return " ".join(say.text for say in ElementTree.fromstring(twiml).iter("Say"))


@dataclass
class Resource:
    form: dict[str, list[str]]
    sid: str = field(default_factory=lambda: uuid.uuid4().hex)
    status: str = "queued"
    error_code: int | None = None

    def __getitem__(self, name):
        return self.form[name][0]


class Text(Resource):
    @property
    def pictures(self):
        return [urlsplit(url).path for url in self.form.get("MediaUrl", [])]

    def becomes(self, status, code=None):
        self.status, self.error_code = status, code
        fields = {"MessageSid": self.sid, "MessageStatus": status, "To": self["To"]}
        fields |= {"ErrorCode": str(code)} if code else {}
        assert call_back(self["StatusCallback"], **fields).status_code == 204


class Call(Resource):
    @property
    def key_address(self):
        return ElementTree.fromstring(self["Twiml"]).find("Gather").get("action")

    def press(self, key):
        """Returns what is said next."""
        fields = {"CallSid": self.sid, "CallStatus": "in-progress", "Digits": key}
        return spoken(call_back(self.key_address, **fields).content)

    def ends(self, status="completed"):
        self.status = status
        answer = call_back(self["StatusCallback"], CallSid=self.sid, CallStatus=status)
        assert answer.status_code == 204


class Twilio(StandIn):
    def __init__(self):
        super().__init__()
        self.texts, self.calls = [], []

    @property
    def account(self):
        names = {"account_sid": ACCOUNT_SID, "auth_token": AUTH_TOKEN, "number": NUMBER}
        return names | {"api_url": self.url}

    def receives(self, body, *, sender, sid=None):
        """Someone texts our number. Returns the SMS that we answer with, or None."""
        fields = {"MessageSid": sid or uuid.uuid4().hex, "From": sender, "To": NUMBER, "Body": body}
        answer = call_back(f"{settings.BASE_URL}/twilio/sms/", NumMedia="0", **fields)
        return ElementTree.fromstring(answer.content).findtext("Message")

    def answer(self, request):
        credentials = base64.b64encode(f"{ACCOUNT_SID}:{AUTH_TOKEN}".encode()).decode()
        if request.headers["Authorization"] != f"Basic {credentials}":
            return error(401, 20003, "Authenticate")
        route = re.fullmatch(ROUTE, request.path)
        kind, made = (Text, self.texts) if route[1] == "Messages" else (Call, self.calls)
        if request.method == "GET":
            found = [resource for resource in made if resource.sid == route[2]]
            return (200, _json(found[0])) if found else error(404, 20404, "Not found")
        form = parse_qs(request.body.decode())
        if refusal := _refusal(form):
            return refusal
        made.append(kind(form))
        return 201, _json(made[-1])


def _refusal(form):
    if form["From"] != [NUMBER]:
        return error(400, 21606, "The From number is not yours")
    if len(form.get("Body", [""])[0]) > 1600:
        return error(400, 21617, "The body exceeds 1600 characters")
    if len(form.get("MediaUrl", [])) > 10:
        return error(400, 21623, "Too many media files")
    if len(form.get("Twiml", [""])[0]) > 4000:
        return error(400, 32018, "The TwiML exceeds 4000 characters")
    return None


def _json(resource):
    return {"sid": resource.sid, "status": resource.status, "error_code": resource.error_code}
