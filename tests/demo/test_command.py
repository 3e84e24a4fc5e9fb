"""`alertplan demo` as a process."""

import re

import requests

from tests.end_to_end.installation import demo_access, runs_once

pytestmark = runs_once

WARNING = {"kind": "warning", "title": "Our own", "report": {"river": "rhine", "km": 700}}


def test_a_fast_demo_mails_only_what_a_visitor_sends_and_keeps_it_for_the_next_start(
    new_site, smtp_server, wait_until
):
    site = new_site(migrated=True, EMAIL_URL=smtp_server.url)
    demo = site.demo("--speed", "3600")
    assert f"alertplan is at {site.url}/" in demo.log
    access = demo_access(site)
    assert {"rhine/S", "elbe/IKSE", "danube/PIAC-UA-Iz"} <= access.keys()
    r6 = access["rhine/R6"]
    sent = site.post("/api/v1/messages/", json=WARNING, token=r6["token"]).json()
    wait_until(lambda: len(smtp_server.messages_to("r7@rhine.example")) > 1, "the hour's repeat")
    assert all("Our own" in received.mail["Subject"] for received in smtp_server.messages)
    before = site.get("/api/v1/incidents/", token=r6["token"]).json()["count"]
    demo.stop()

    site.demo()
    assert demo_access(site) == access
    assert site.get(f"/api/v1/messages/{sent['id']}/", token=r6["token"]).status_code == 200
    assert site.get("/api/v1/incidents/", token=r6["token"]).json()["count"] == before
    assert signs_in(site, r6["username"], r6["password"])
    assert not signs_in(site, r6["username"], r6["token"])


def test_serve_has_nothing_of_the_demo_and_the_demo_refuses_its_database(new_site):
    site = new_site(migrated=True)
    server = site.serve()
    assert "/demo/" not in site.get("/accounts/login/").text
    for path in ("/demo/", "/demo/sent/", "/demo/as/rhine/R5/", "/static/demo/demo.css"):
        assert site.get(path).status_code == 404
    server.stop()

    assert site.run("add_contact", "rhine/R5", "email", "desk@koblenz.example").returncode == 0
    refused = site.run("demo", "--port", site.port)
    assert refused.returncode == 1
    assert "in real use" in refused.stderr
    assert not (site.data / "demo-access.json").exists()


def signs_in(site, username, password):
    with requests.Session() as session:
        session.trust_env = False
        address = f"{site.url}/accounts/login/"
        csrf = re.search(r'csrfmiddlewaretoken" value="(\w+)', session.get(address).text)[1]
        typed = {"username": username, "password": password, "csrfmiddlewaretoken": csrf}
        return session.post(address, typed).url == f"{site.url}/"
