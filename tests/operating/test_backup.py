import json
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor
from itertools import count

from tests.end_to_end.installation import demo_access, runs_once

pytestmark = runs_once
WARNING = {"kind": "warning", "report": {"river": "rhine", "km": 800}}
LAB_REPORT = bytes(range(256)) * 50


def tables(path):
    with zipfile.ZipFile(path) as archive:
        names = (name for name in archive.namelist() if name.startswith("tables/"))
        return {name: list(map(json.loads, archive.read(name).splitlines())) for name in names}


def test_a_running_demo_moves_whole_to_postgresql_and_sends_only_when_told(
    new_site, postgres, smtp_server, tmp_path
):
    old = new_site(EMAIL_URL=smtp_server.url)
    server = old.demo()
    token = demo_access(old)["rhine/R6"]["token"]
    smtp_server.defer()
    files = {"file": ("lab.bin", LAB_REPORT)}
    lab = old.post("/api/v1/attachments/", files=files, token=token).json()["id"]
    sent = old.post("/api/v1/messages/", json=WARNING | {"attachments": [lab]}, token=token).json()
    form = old.get(f"/api/v1/messages/{sent['id']}/form.pdf", token=token).content

    with ThreadPoolExecutor() as pool:
        backup = pool.submit(old.run, "backup", tmp_path / "first.zip")
        for number in count():
            entry = {"event": "call", "text": f"Written during the backup: {number}"}
            path = f"/api/v1/incidents/{sent['incident']}/journal/"
            assert old.post(path, json=entry, token=token).status_code == 201
            if backup.done():
                break
    assert backup.result().returncode == 0, backup.result().stderr
    assert stat.S_IMODE((tmp_path / "first.zip").stat().st_mode) == 0o600
    assert "is left as it is" in old.run("restore", tmp_path / "first.zip").stderr
    server.kill()
    smtp_server.accept()

    new = new_site(DATABASE_URL=postgres.url, EMAIL_URL=smtp_server.url)
    restored = new.run("restore", tmp_path / "first.zip")
    assert "sends nothing until" in restored.stdout, restored.stderr
    assert new.run("backup", tmp_path / "second.zip").returncode == 0
    first, second = tables(tmp_path / "first.zip"), tables(tmp_path / "second.zip")
    assert {name for name in first if first[name] != second[name]} == {
        "tables/alertplan.mark.jsonl"
    }
    assert (new.data / "secret-key").read_text() == (old.data / "secret-key").read_text()

    new.serve()
    new.wait_until_healthy()
    attempts = len(smtp_server.attempts)
    assert new.get(f"/api/v1/messages/{sent['id']}/form.pdf", token=token).content == form
    follow_up = WARNING | {"incident": sent["incident"], "report": {"remarks": "More."}}
    assert new.post("/api/v1/messages/", json=follow_up, token=token).json()["id"] > sent["id"]
    examined = new.run("doctor")
    assert "alertplan resume" in examined.stdout
    assert (new.get("/healthz").json()["held"], len(smtp_server.attempts)) == (True, attempts)

    assert "has resumed" in new.run("resume").stdout
    new.processes[0].wait_for(lambda: len(smtp_server.messages_to("r7@rhine.example")) == 2, "R7")
    assert smtp_server.messages_to("r7@rhine.example")[0].attachments["lab.bin"] == LAB_REPORT


def test_a_backup_of_an_earlier_state_is_migrated_and_a_bad_one_refused(new_site, tmp_path):
    old, new, good = new_site(), new_site(), tmp_path / "good.zip"
    assert "is empty" in old.run("backup", good).stderr
    assert not list(tmp_path.iterdir())
    old.shell(
        "from django.core.management import call_command as run\n"
        "from django.db import connection\n"
        "run('migrate', 'alertplan', verbosity=0); run('migrate', 'centres', '0001', verbosity=0)\n"
        "connection.cursor().execute('INSERT INTO centres_centre (plan, code, kind, name, city, "
        "language, time_zone, position, is_active) VALUES (%s, %s, %s, %s, %s, %s, %s, 0, 1)', "
        "['p', 'Ž1', 'centre', 'n', '', 'en', 'UTC'])\n"
        f"run('backup', {str(good)!r})"
    )
    with zipfile.ZipFile(good) as source, zipfile.ZipFile(tmp_path / "newer.zip", "w") as newer:
        newer.writestr("secret-key", "")
        newer.writestr(
            "manifest.json", json.dumps(json.loads(source.read("manifest.json")) | {"format": 2})
        )
    (tmp_path / "cut.zip").write_bytes(good.read_bytes()[:-200])
    assert "Upgrade, then restore" in new.run("restore", tmp_path / "newer.zip").stderr
    assert "it is damaged" in new.run("restore", tmp_path / "cut.zip").stderr

    assert new.run("migrate").returncode == 0  # as a first `serve` would
    assert new.run("restore", good).returncode == 0
    assert (
        new.shell(
            "from alertplan.centres.models import *\n"
            "print(Centre.objects.get().code, Change.objects.count())"
        )
        == "Ž1 0"
    )
