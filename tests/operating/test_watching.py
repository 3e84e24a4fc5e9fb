import io
import json
import logging
from contextlib import suppress

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from alertplan import logs
from alertplan.centres.models import Contact
from alertplan.models import Mark
from messaging.system import tasks
from tests.end_to_end.installation import runs_once
from tests.services.waiting import HOST, free_port
from tests.stand_ins.server import StandIn

TOKEN = "a-long-random-token-for-prometheus"


class Healthy(StandIn):
    def answer(self, request):
        return 200, {"worker": True}


def doctor():
    output = io.StringIO()
    with suppress(CommandError):
        call_command("doctor", "--json", stdout=output)
    return [
        (f["check"], f["level"], f"{f['text']} {f['remedy']}")
        for f in json.loads(output.getvalue())
    ]


def test_the_doctor_names_what_is_wrong_and_what_to_do(rhine, settings, smtp_server):
    settings.BASE_URL = f"http://{HOST}:{free_port()}"
    settings.REDIS_URL = f"redis://:hunter2secret@{HOST}:{free_port()}/0"
    Contact.objects.filter(centre__code="R5").update(is_active=False)
    smtp_server.stop()
    findings = doctor()
    failed = {check: words for check, level, words in findings if level == "failed"}
    assert failed.keys() == {"broker", "e-mail", "base URL", "worker", "centres"}
    assert "reaches R5." in failed["centres"]
    assert "Start `celery --app alertplan worker`" in failed["worker"]
    assert ("fonts", "ok") in [finding[:2] for finding in findings]
    assert "telephone is not set up" in str(findings)
    assert "hunter2" not in str(findings)


def test_the_doctor_is_content_with_a_sound_installation(rhine, settings, redis):
    with Healthy() as site:
        settings.BASE_URL, settings.REDIS_URL = site.url, redis.url
        rhine.settle()
        call_command("doctor", stdout=io.StringIO())


def test_metrics_need_their_token_and_show_what_waits(rhine, client, settings, clock, smtp_server):
    assert client.get("/metrics").status_code == 404
    settings.METRICS_TOKEN = TOKEN
    assert client.get("/metrics", headers={"Authorization": "Bearer guess"}).status_code == 401
    smtp_server.defer("r7@rhine.example")
    rhine.R6.warns(km=800)
    rhine.settle()
    clock.advance(minutes=63)
    text = client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
    values = {
        (sample.name.removeprefix("alertplan_"), *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
    assert values["worker_alive",] == values["unreachable_centres", "rhine"] == 0
    assert values["outbox_waiting", "email"] == values["late_repeats",] == 1
    assert values["outbox_oldest_seconds", "email"] == 63 * 60
    assert values["open_incidents", "rhine"] == values["overdue_confirmations", "rhine"] == 1


def test_the_monitor_hears_only_from_a_system_that_works(rhine, settings, clock, errors):
    with Healthy() as monitor:
        settings.HEARTBEAT_URL = f"{monitor.url}/ping"
        rhine.settle()
        tasks.tell_the_monitor()
        assert len(monitor.requests) == 1
        clock.advance(minutes=1)
        tasks.tell_the_monitor()
        rhine.settle()
        Mark.objects.create(name=Mark.Name.HELD, set_at=timezone.now())
        tasks.tell_the_monitor()
        assert len(monitor.requests) == 1
    assert "restored copy" in rhine.R4.browser.get("/").text


@pytest.mark.parametrize("formatter", [logs.Text(), logs.Json()])
def test_a_log_line_keeps_its_facts_and_loses_its_secrets(formatter, monkeypatch):
    monkeypatch.setenv("ALERTPLAN_TWILIO_AUTH_TOKEN", "twiliotoken")
    monkeypatch.setenv("EMAIL_URL", "smtp://us:p%40ssword@mail.example")
    logs._secrets.cache_clear()
    words = "p@ssword twiliotoken /c/xSjz7ePe8dnLalQ-3_aaaa/ redis://:other@h "
    words += "/app/0001_initial_long_name.py /c/xSjz7ePe8dnLalQ-3_aaaa. Thanks"
    line = formatter.format(logging.makeLogRecord({"msg": words}))
    logs._secrets.cache_clear()
    assert "[hidden] [hidden] /c/[hidden]/ redis://:[hidden]@h " in line
    assert "/app/0001_initial_long_name.py /c/[hidden]. Thanks" in line


@runs_once
def test_a_real_site_logs_json_without_secrets_and_passes_the_deploy_check(new_site, smtp_server):
    site = new_site(
        migrated=True,
        ALERTPLAN_LOG_FORMAT="json",
        ALERTPLAN_LOG_LEVEL="DEBUG",
        EMAIL_URL=smtp_server.url.replace("//", "//us:mail-password@"),
    )
    server = site.serve()
    link = site.run("add_person", "anna", "--centre", "rhine/R4").stdout.split()[-1]
    wrong = link.removeprefix(site.url).rstrip("/") + "x/"
    site.get("/c/xSjz7ePe8dnLalQ-3_aaaa/"), site.post(wrong)
    server.stop()
    lines = [json.loads(line) for line in server.log.splitlines() if line.startswith("{")]
    assert {"Not Found: /c/[hidden]/", 404} <= {v for line in lines for v in line.values()}
    for secret in ("mail-password", link.split("/")[-2], (site.data / "secret-key").read_text()):
        assert secret not in server.log

    site.environment["ALERTPLAN_BASE_URL"] = "https://alerts.example"
    checked = site.run("check", "--deploy", "--fail-level", "WARNING")
    assert checked.returncode == 0, checked.stderr
