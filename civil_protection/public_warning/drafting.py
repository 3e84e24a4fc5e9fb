"""Starting a warning, a follow-up or an all-clear, and saving what is typed."""

from collections.abc import Collection
from datetime import datetime, tzinfo

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import require
from alertplan.reading.times import write_moment
from civil_protection.public_warning import access, catalogue, paths
from civil_protection.public_warning.catalogue import phrase
from civil_protection.public_warning.drafts import Draft, Text
from civil_protection.public_warning.models import UNFINISHED, Bulletin, PublicWarning, State
from civil_protection.public_warning.vocabulary import Audience, Kind, Mode
from messaging import access as river_access
from messaging.history import current_report
from messaging.models import Message
from rivers.places import river_name

MAX_DRAFT_CHARACTERS = 2_000_000
# What a river report may give beyond the river's name, and only when it is asked for.
ON_REQUEST = ("place", "substances")


@transaction.atomic
def start(
    *,
    category: str = "",
    template: str = "",
    mode: str = Mode.ACTUAL,
    incident: int | None = None,
    disclose: Collection[str] = (),
    by: Person,
    now: datetime,
) -> Bulletin:
    """A template brings its category. An exercise on the river makes an exercise here."""
    station, report = access.station_of(by), None
    pattern = _template(catalogue.TEST_TEMPLATE if mode == Mode.TEST else template, category, mode)
    category = pattern.category if pattern else category
    if (hazard := catalogue.categories().get(category)) is None:
        raise ValidationError({"category": _("Choose a template or one of the categories.")})
    if not hazard.may_be_issued_by(station.kind, Kind.WARNING):
        raise ValidationError({"category": _("Your kind of station may not warn of this hazard.")})
    if incident is not None:
        river_incident = river_access.incident(by, incident)
        report = current_report(river_incident, by)
        mode = Mode.EXERCISE if river_incident.is_exercise and mode == Mode.ACTUAL else mode

    draft = Draft(
        audiences=[Audience.APPS], areas=list(station.areas.values_list("key", flat=True))
    )
    if pattern:
        texts = {
            language: Text(
                headline=text.headline,
                description=" ".join([text.description, *_facts(report, disclose, language)]),
            )
            for language, text in pattern.texts.items()
        }
        draft = draft.but(level=pattern.level, instructions=pattern.instructions, texts=texts)
    warning = PublicWarning.objects.create(
        station=station,
        category=category,
        event_code=(pattern and pattern.code) or hazard.code,
        mode=Mode(mode),
        incident_id=incident,
    )
    warning.shared_with.add(station)
    return warning.bulletins.create(
        station=station, kind=Kind.WARNING, typed=draft.model_dump(), saved_at=now
    )


@transaction.atomic
def follow(warning: PublicWarning, kind: str, *, by: Person, now: datetime) -> Bulletin:
    """The station's follow-up or all-clear: the one that it has begun, or a new one."""
    station = access.station_of(by)
    warning.lock()
    require(
        access.warnings(by).filter(pk=warning.pk).exists()
        and paths.may_follow(station, warning, kind),
        _("For this hazard, another kind of station issues that."),
    )
    if warning.latest is None or warning.ended_at:
        raise ValidationError(_("This warning is not out, or has ended."))
    if begun := warning.bulletins.filter(station=station, kind=kind, state__in=UNFINISHED).first():
        return begun

    # Each bulletin needs its own decision, and supra-regional media their own grant.
    last = warning.latest.bulletin.draft
    had_supraregional = Audience.SUPRAREGIONAL_MEDIA in warning.latest.audiences
    audiences = [
        a
        for a in warning.latest.audiences
        if station.is_central or a != Audience.SUPRAREGIONAL_MEDIA
    ]
    draft = last.but(
        function=None,
        condition_is_met=False,
        decided_by="",
        decided_how="",
        decided_at="",
        audiences=audiences,
        asks_for_supraregional=had_supraregional and not station.is_central,
        expires=_expiry_as_typed(warning.latest.expires_at, station.centre.zone),
    )
    if kind == Kind.ALL_CLEAR:
        texts = {
            language: Text(headline=text.headline, description=phrase("lifted", language))
            for language, text in last.texts.items()
            if text
        }
        draft = Draft(texts=texts, event=last.event)
    return warning.bulletins.create(
        station=station, kind=kind, typed=draft.model_dump(), saved_at=now
    )


@transaction.atomic
def save(
    bulletin: Bulletin, draft: Draft, *, revision: int | None = None, by: Person, now: datetime
) -> None:
    """Keeps a draft however wrong it is."""
    require(access.station_of(by) == bulletin.station, _("Only its own station changes a draft."))
    bulletin.lock()
    if not bulletin.is_editable:
        raise ValidationError(
            _("This can no longer be changed. Its state is: %s.") % bulletin.get_state_display()
        )
    require_revision(bulletin, revision)
    if len(draft.model_dump_json()) > MAX_DRAFT_CHARACTERS:
        raise ValidationError(_("A draft holds at most %d characters.") % MAX_DRAFT_CHARACTERS)
    bulletin.typed, bulletin.saved_at, bulletin.state = draft.model_dump(), now, State.DRAFT
    bulletin.proposed_at = None
    bulletin.revision += 1
    bulletin.save()


def require_revision(bulletin: Bulletin, seen: int | None) -> None:
    if seen is not None and seen != bulletin.revision:
        raise ValidationError(_("Somebody has changed this meanwhile. Please read it again."))


def _expiry_as_typed(moment: datetime | None, zone: tzinfo) -> str:
    return write_moment(moment, zone) if moment else ""


def _template(name: str, category: str, mode: str) -> catalogue.Template | None:
    if not name:
        return None
    pattern = catalogue.templates().get(name)
    if pattern is None or (name == catalogue.TEST_TEMPLATE and mode != Mode.TEST):
        raise ValidationError({"template": _("There is no such template.")})
    if category and category != pattern.category and mode != Mode.TEST:
        raise ValidationError({"template": _("This template is for another category.")})
    return pattern


def _facts(report: Message | None, disclose: Collection[str], language: str) -> list[str]:
    if report is None:
        return []
    fields, plan = report.report, report.plan
    with translation.override(language):
        river = river_name(plan, fields["river"]) if fields.get("river") in plan.rivers else ""
    substances = (substance.get("name") for substance in fields.get("substances") or [])
    facts = {
        "river": river,
        "place": fields.get("place"),
        "substances": ", ".join(filter(None, substances)),
    }
    return [
        phrase(name, language).format(fact)
        for name, fact in facts.items()
        if fact and (name not in ON_REQUEST or name in disclose)
    ]
