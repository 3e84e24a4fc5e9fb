import json
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from alertplan.centres.models import Centre, CentreKind, Change, Contact, Role
from alertplan.centres.permissions import command_line
from messaging.directory import importing
from tests.statistics.files import Watched

WIDE = """Zentrale;Adresse;E-Mail;Telefax;Telefon
r5;Am Ufer 1;lage@r5.example, r5@rhine.example;0044 20 7946 0500;+44 (0)20 7946 0501
"""
LONG = """centre,channel,address,label,rank
R5,Mail,lage@r5.example,control room,1
R5,telephone,+44 20 7946 0104,,2
"""


@pytest.fixture
def run(rhine, tmp_path):
    def run(text, *options):
        (path := tmp_path / "contacts.csv").write_text(text)
        output = StringIO()
        call_command("import_contacts", path, "--plan=rhine", "--json", *options, stdout=output)
        return json.loads(output.getvalue())

    return run


def in_use(code="R5"):
    return {str(c) for c in Contact.objects.filter(centre__code=code, is_active=True)}


def test_a_row_for_each_centre_adds_its_contacts_once(run):
    assert run(WIDE)["added"] == [
        "R5 e-mail lage@r5.example",
        "R5 fax +442079460500",
        "R5 telephone +442079460501",
    ]
    again = run(WIDE)
    assert (again["added"], again["unchanged"]) == ([], 4)
    assert len(in_use()) == 5


def test_a_dry_run_tells_the_same_and_stores_nothing(run):
    before = in_use()
    told = run(LONG, "--replace", "--dry-run")
    assert (in_use(), Change.objects.count()) == (before, 0)
    assert told | {"dry_run": False} == run(LONG, "--replace")
    assert told["ranked"] == ["R5 telephone +442079460104: 2"]
    assert in_use() == {"e-mail lage@r5.example", "telephone +442079460104"}
    assert len(in_use("R6")) == 2


def test_every_bad_row_is_named_and_nothing_is_stored(run):
    rows = (
        "R9,email,a@b.example,,\nR5,pigeon,x,,\nR5,fax,4420794,,\nR5,sms,+447700900123,,x\nR6,,,,"
    )
    with pytest.raises(CommandError) as refusal:
        run(LONG + rows)
    places = [line.partition(":")[0] for line in str(refusal.value).splitlines()[1:]]
    assert places == [
        "Line 4, centre",
        "Line 5, channel",
        "Line 6, address",
        "Line 7, rank",
        "Line 8",
    ]
    assert not Change.objects.exists()


def test_a_code_means_its_own_centre_and_not_one_that_looks_like_it(run):
    Centre.objects.create(plan="rhine", code="R-5", kind=CentreKind.SERVICE, position=99)
    added = run("centre,email\nr5,a@r5.example\nR-5,b@works.example\nR 6,c@r6.example")["added"]
    assert [contact.split()[0] for contact in added] == ["R5", "R-5", "R6"]
    with pytest.raises(CommandError, match="“R 5” is no centre"):
        run("centre,email\nR 5,d@r5.example")


def test_too_many_addresses_are_refused_however_few_the_rows(run, monkeypatch):
    monkeypatch.setattr(importing, "MAX_ADDRESSES", 3)
    with pytest.raises(CommandError, match="more than 3 addresses"):
        run(WIDE)


def test_no_warning_waits_while_the_file_is_read(rhine):
    file = Watched(LONG)
    assert importing.import_contacts(file, plan="rhine", by=command_line()).added
    assert not file.was_read_in_a_transaction


def test_replacing_never_leaves_a_centre_unreachable(run):
    with pytest.raises(CommandError, match="only way to reach R5"):
        run("centre,fax\nR5,+44 20 7946 0500", "--replace")


def test_centres_that_stay_unreachable_are_named(run):
    Contact.objects.filter(centre__code="R7", channel="email").delete()
    assert run(LONG)["unreachable"] == ["R7"]


def test_an_administrator_imports_on_the_page_for_their_own_centre_only(rhine):
    assert rhine.R5.browser.get("/directory/import/").status_code == 403
    rhine.R5.person.role = Role.ADMINISTRATOR
    rhine.R5.person.save()
    browser = rhine.R5.browser

    def upload(text):
        file = SimpleUploadedFile("contacts.csv", text.encode())
        return browser.post("/directory/import/", {"file": file})

    assert "Line 4, centre" in upload(LONG + "R6,email,r6@rhine.example,,").text
    preview = upload(LONG)
    assert "e-mail lage@r5.example" not in in_use()
    browser.post("/directory/import/", {"upload": preview.context["upload"].pk})
    assert "e-mail lage@r5.example" in in_use()
