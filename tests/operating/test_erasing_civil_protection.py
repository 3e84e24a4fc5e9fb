import io

from django.core.management import call_command
from django.db import connection
from django.utils import timezone

from civil_protection.public_warning.foreign.importing import import_cap
from civil_protection.public_warning.models import ForeignWarning, PublicWarning
from civil_protection.wide_area import packets, posts, working
from civil_protection.wide_area.models import Incident, Status
from tests.operating.test_erasing import everything
from tests.public_warning.conftest import land  # noqa: F401
from tests.public_warning.test_others import xml
from tests.wide_area.conftest import storm  # noqa: F401


def erase_a_year_later(clock):
    clock.advance(days=365)
    call_command("erase", "--before=2027", "--yes", stdout=io.StringIO())
    connection.check_constraints()


def test_a_past_storm_goes_and_what_is_still_open_stays_whole(storm, clock):  # noqa: F811
    storm.stage(2, "AB", reason="Private reason")
    old = storm.call("A", address="Private Lane 1")
    gone = storm.activate("A", by_fax=True)
    storm.do(storm["post-A"], working.set_status, old, Status.DONE)
    storm.do(storm.ils, posts.stand_down, gone, reinstated_by="Private Chief", at=timezone.now())
    still_open, twin = storm.call("A", address="Wanted Road 2"), storm.call("A")
    storm.do(storm.ils, working.merge, twin, still_open)
    storm.activate("B", by_fax=True)
    storm.heard()
    assert "Private" in everything()

    erase_a_year_later(clock)
    assert "Private" not in everything()
    assert list(Incident.objects.all()) == [still_open, twin]
    assert "Wanted Road 2" in storm.log()[0]
    assert not packets.failed().exists()
    assert storm.call("A").number == 4


def test_past_warnings_go_and_an_open_one_can_still_be_lifted(land, clock):  # noqa: F811
    private = {"decided_by": "Private Person", "texts": {"de": {"headline": "Private words"}}}
    private["texts"]["de"]["description"] = "Private details"
    land.FULL.sends(land.FULL.follows(land.warned(**private), "all_clear"))
    land.DISTRICT.drafts(**private)
    still_open = land.warned()
    import_cap(xml(headline="Private storm").encode(), now=timezone.now())
    lasting = xml("lasting").replace("<expires>2026", "<expires>2028")
    import_cap(lasting.encode(), now=timezone.now())

    erase_a_year_later(clock)
    assert "Private" not in everything()
    assert list(PublicWarning.objects.all()) == [still_open.warning]
    assert ForeignWarning.objects.get().identifier == "lasting"
    land.FULL.sends(land.FULL.follows(still_open, "all_clear"))
    assert land.receipt(still_open.warning.bulletins.last(), "APP").letter.deliveries.exists()
