"""Finding every kind of page in a running demo, by following its links."""

import html
import re
from collections import Counter, deque
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit

import requests
from django.urls import Resolver404, resolve

# These follow every link. Everybody else only follows links to kinds of page not yet found.
THOROUGH = ("rhine/R3", "rhine/S", "danube/PIAC-HU", "operator")
TRIED_OF_A_KIND = 2


class Stop(NamedTuple):
    url: str
    cookies: dict[str, str]


class Tour:
    def __init__(self, url):
        self.url = url
        self.stops = {}  # one for each URL name
        self.broken = []

    def find_all(self):
        visitor = self._session()
        self._follow(visitor, "a visitor", ["/accounts/login/", "/demo/"], thoroughly=True)
        doors = _values(visitor.get(f"{self.url}/demo/"), "button", "formaction")
        thorough = [f"/demo/as/{name}/" for name in THOROUGH]
        for door in dict.fromkeys([*thorough, *doors]):
            session = self._session()
            session.cookies.update(visitor.cookies)
            token = visitor.cookies["csrftoken"]
            session.post(self.url + door, {"csrfmiddlewaretoken": token}, allow_redirects=False)
            self._follow(session, door, ["/"], thoroughly=door in thorough)
        return self.stops

    def _follow(self, session, door, paths, *, thoroughly):
        waiting, tried = deque(self.url + path for path in paths), Counter()
        seen = set(waiting)
        while waiting:
            response = session.get(waiting.popleft(), timeout=60)
            if not response.ok:
                self.broken.append(f"{response.url}: status {response.status_code} for {door}")
            if not (response.ok and response.headers["Content-Type"].startswith("text/html")):
                continue
            self.stops.setdefault(name_of(response.url), Stop(response.url, dict(session.cookies)))
            for link in _values(response, "a", "href"):
                url = urljoin(response.url, link).partition("#")[0]
                is_page = url.startswith(self.url) and urlsplit(url).path.endswith("/")
                if not is_page or url in seen:
                    continue
                name = name_of(url)
                wanted = TRIED_OF_A_KIND if name not in self.stops else int(thoroughly)
                if tried[name] < wanted:
                    tried[name] += 1
                    seen.add(url)
                    waiting.append(url)

    def _session(self):
        session = requests.Session()
        session.trust_env = False  # no proxy
        return session


def name_of(url):
    try:
        return resolve(urlsplit(url).path, "tests.demo.urls").view_name
    except Resolver404:
        return url


def _values(response, tag, attribute):
    found = re.findall(rf'<{tag}\b[^>]*? {attribute}="([^"]*)"', response.text)
    return [html.unescape(value) for value in found]
