import json
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from tests.end_to_end.installation import demo_access, runs_once

pytestmark = runs_once
WARNING = {"kind": "warning", "report": {"river": "rhine", "km": 800}}
LAB_REPORT = bytes(range(256)) * 50
# Of the demo, so every secret in them is a throw-away. They are added to, and never changed.
RELEASED = sorted(Path(__file__).with_name("released").glob("*.zip"))
READ_ALL = """
import json
from django.apps import apps
from forms_templates.renderings.text import render_text
from messaging import journal
from messaging.models import JournalEntry, Message

for message in Message.objects.all():
    assert message.plan.id == message.incident.plan_id and render_text(message.document.sheet)
assert all(map(journal.describe, JournalEntry.objects.all()))
models = apps.get_models(include_auto_created=True)
print(json.dumps({model._meta.label_lower: len(model._base_manager.all()) for model in models}))
"""


def tables(path):
    with zipfile.ZipFile(path) as archive:
        names = (name for name in archive.namelist() if name.startswith("tables/"))
        return {name: list(map(json.loads, archive.read(name).splitlines())) for name in names}


def test_a_running_demo_moves_whole_to_postgresql_and_sends_only_when_told(
    new_site, postgres, smtp_server, tmp_path
):
    old = new_site(migrated=True, EMAIL_URL=smtp_server.url)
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


@pytest.mark.parametrize("backup", RELEASED, ids=lambda path: path.stem)
def test_the_backup_of_each_release_opens_whole(new_site, backup, tmp_path):
    """With one migration taken from its list, so that there is always one left to apply."""
    manifest, site = manifest_of(backup), new_site(migrated=True)
    manifest["migrations"].remove(["sessions", "0001_initial"])
    restored = site.run("restore", with_manifest(backup, manifest, tmp_path))
    assert restored.returncode == 0, restored.stderr

    rows = json.loads(site.shell(READ_ALL))
    assert rows["sessions.session"] == 0
    assert {name: count for name, count in manifest["rows"].items() if rows[name] < count} == {}


def test_an_empty_database_gives_no_backup(new_site, tmp_path):
    assert "is empty" in new_site().run("backup", tmp_path / "empty.zip").stderr
    assert not list(tmp_path.iterdir())


def test_a_newer_or_damaged_backup_is_refused(db, tmp_path):
    good = RELEASED[0]
    for newer in ({"format": 2}, {"migrations": [["centres", "9999_to_come"]]}):
        with pytest.raises(CommandError, match="Upgrade, then restore"):
            call_command("restore", with_manifest(good, manifest_of(good) | newer, tmp_path))
    (tmp_path / "cut.zip").write_bytes(good.read_bytes()[:-200])
    with pytest.raises(CommandError, match="it is damaged"):
        call_command("restore", tmp_path / "cut.zip")


def manifest_of(backup):
    with zipfile.ZipFile(backup) as archive:
        return json.loads(archive.read("manifest.json"))


def with_manifest(backup, manifest, folder):
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(folder / "changed.zip", "w") as copy:
        copy.writestr("manifest.json", json.dumps(manifest))
        for name in set(source.namelist()) - {"manifest.json"}:
            copy.writestr(name, source.read(name))
    return folder / "changed.zip"
