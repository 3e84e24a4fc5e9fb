"""From a draft to its `Content`, or to all that is wrong with it. Nothing here writes."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.times import read_moment
from civil_protection.public_warning import catalogue, regional_keys, shapes
from civil_protection.public_warning.content import Content, Decision
from civil_protection.public_warning.drafts import Text
from civil_protection.public_warning.models import Bulletin, Function, PublicWarning, StoredArea
from civil_protection.public_warning.vocabulary import (
    LANGUAGES,
    Audience,
    Kind,
    Level,
    Manner,
    Mode,
    StationKind,
)
from messaging import free_text

LIMITS = {"headline": 120, "description": 4000, "instruction": 2000}
AREA_NAME_LENGTH = 300
LONGEST_VALIDITY = timedelta(days=366)
ALL_CLEAR_STANDS = timedelta(hours=6)
TEST_STANDS = timedelta(hours=1)
CLOCK_SLACK = timedelta(minutes=2)


def check(bulletin: Bulletin, *, now: datetime) -> Content:
    """Raises one ValidationError that names every field at fault."""
    return _Check(bulletin, now).run()


def problems_of(bulletin: Bulletin, *, now: datetime) -> dict[str, list[str]]:
    try:
        check(bulletin, now=now)
    except ValidationError as refusal:
        return refusal.message_dict
    return {}


class _Check:
    def __init__(self, bulletin: Bulletin, now: datetime) -> None:
        self.bulletin, self.now = bulletin, now
        self.draft, self.station, self.warning = bulletin.draft, bulletin.station, bulletin.warning
        self.errors: dict[str, list[str]] = {}
        self.found: dict[str, Any] = {"decision": None, "event": ""}

    def run(self) -> Content:
        if self.bulletin.kind == Kind.ALL_CLEAR:
            self.take_over_what_is_lifted()
        else:
            self.level_and_audiences()
            self.area()
            with self.field("expires"):
                self.found["expires_at"] = self.expiry()
        self.words()
        if self.warning.mode != Mode.TEST:
            self.decision()
        if self.bulletin.kind == Kind.WARNING and self.station.kind in self.warning.hazard.local:
            self.local_finding()
        if self.errors:
            raise ValidationError(self.errors)
        return Content(**self.found)

    def refuse(self, field: str, cause: str) -> None:
        self.errors.setdefault(field, []).append(cause)

    @contextmanager
    def field(self, name: str) -> Iterator[None]:
        try:
            yield
        except ValidationError as refusal:
            self.errors.setdefault(name, []).extend(refusal.messages)

    def moment(self, typed: str) -> datetime:
        """A time alone is on the day of typing, however late the draft is checked again."""
        zone = self.station.centre.zone
        return read_moment(typed, zone, today=self.bulletin.saved_at.astimezone(zone).date())

    def take_over_what_is_lifted(self) -> None:
        lifted = list(self.warning.issues)
        self.found |= {
            "level": Level(min(issue.level for issue in lifted)),
            "audiences": tuple(a for a in Audience.values if any(a in i.audiences for i in lifted)),
            "asks_for_supraregional": False,
            "keys": tuple(sorted({key for issue in lifted for key in issue.keys})),
            "outline": shapes.union(issue.outline for issue in lifted),
            "area_name": "; ".join(dict.fromkeys(issue.area_name for issue in lifted)),
            "expires_at": self.now + ALL_CLEAR_STANDS,
        }

    def level_and_audiences(self) -> None:
        draft = self.draft
        if draft.level is not None and draft.level in Level.values:
            self.found["level"] = Level(draft.level)
        else:
            self.refuse("level", _("Choose level I, II or III."))
        if not draft.audiences or not set(draft.audiences) <= set(Audience.values):
            self.refuse("audiences", _("Choose at least one of the audiences."))
        if Audience.SUPRAREGIONAL_MEDIA in draft.audiences and not self.station.is_central:
            self.refuse(
                "audiences", _("Only a full station chooses supra-regional media. Ask for them.")
            )
        is_test = self.warning.mode == Mode.TEST
        if Audience.DEVICES in draft.audiences and draft.level == Level.LOW and not is_test:
            self.refuse("audiences", _("Warning devices never sound for level III."))
        self.found["audiences"] = tuple(a for a in Audience.values if a in draft.audiences)
        self.found["asks_for_supraregional"] = (
            draft.asks_for_supraregional and not self.station.is_central
        )

    def area(self) -> None:
        draft, drawn = self.draft, None
        stored = list(StoredArea.objects.filter(key__in=draft.areas))
        if unknown := set(draft.areas) - {area.key for area in stored}:
            self.refuse(
                "areas", _("No area is stored under %s.") % ", ".join(sorted(unknown))[:200]
            )
        if not (draft.areas or draft.polygon):
            self.refuse("areas", _("The area is empty. Choose a stored one, or draw one."))
        with self.field("polygon"):
            if isinstance(draft.polygon, dict):
                drawn = shapes.read_geometry(draft.polygon) if draft.polygon else None
            elif draft.polygon:
                drawn = shapes.read_corners(draft.polygon)
        with self.field("area_name"):
            name = free_text.line(draft.area_name, field="area_name", limit=AREA_NAME_LENGTH)
            if draft.polygon and not name:
                raise ValidationError(_("Name the drawn area, for those who see no map."))
            names = [name, *(area.name for area in stored)]
            self.found["area_name"] = ", ".join(dict.fromkeys(filter(None, names)))
        self.found["keys"] = tuple(area.key for area in stored)
        self.found["outline"] = shapes.union([drawn, *(area.outline for area in stored)])

    def expiry(self) -> datetime | None:
        if not self.draft.expires:
            return self.now + TEST_STANDS if self.warning.mode == Mode.TEST else None
        expires_at = self.moment(self.draft.expires)
        if expires_at <= self.now:
            raise ValidationError(_("This expiry is in the past. Give a later one, or none."))
        if expires_at > self.now + LONGEST_VALIDITY:
            raise ValidationError(_("This expiry is more than a year away."))
        return expires_at

    def words(self) -> None:
        draft, texts = self.draft, {}
        if not set(draft.texts) <= set(LANGUAGES):
            self.refuse("texts", _("The languages are: %s.") % ", ".join(LANGUAGES))
        if not any(draft.texts.values()):
            self.refuse("headline_de", _("Write the warning in one language at least."))
        for language in filter(draft.texts.get, LANGUAGES):
            parts = {}
            for part, limit in LIMITS.items():
                read = free_text.line if part == "headline" else free_text.text
                typed = getattr(draft.texts[language], part)
                with self.field(f"{part}_{language}"):
                    parts[part] = read(
                        typed, field=part, limit=limit, required=part != "instruction"
                    )
            texts[language] = Text(**parts)
        if unknown := set(draft.instructions) - set(catalogue.instructions()):
            self.refuse("instructions", _("There is no instruction %s.") % min(unknown)[:40])
        if self.warning.category == catalogue.OTHER and self.warning.mode != Mode.TEST:
            with self.field("event"):
                self.found["event"] = free_text.line(
                    draft.event, field="event", limit=100, required=True
                )
        self.found |= {"texts": texts, "instructions": tuple(dict.fromkeys(draft.instructions))}

    def decision(self) -> None:
        draft, function = self.draft, self.function()
        if draft.decided_how not in Manner.values:
            self.refuse("decided_how", _("Say how the decision reached you."))
        name, decided_at = "", None
        with self.field("decided_by"):
            name = free_text.line(
                draft.decided_by, field="decided_by", limit=free_text.NAME_LENGTH, required=True
            )
        with self.field("decided_at"):
            decided_at = self.moment(draft.decided_at)
            if decided_at > self.now + CLOCK_SLACK:
                raise ValidationError(_("The decision cannot lie in the future."))
        if function and decided_at:
            self.found["decision"] = Decision(function, name, draft.decided_how, decided_at)

    def function(self) -> Function | None:
        functions = {each.pk: each for each in self.station.functions.filter(is_active=True)}
        function = functions.get(self.draft.function or 0)
        if function is None:
            self.refuse("function", _("Choose the function that has ordered this."))
        elif (level := self.found.get("level")) and level < function.highest_level:
            words = {"function": function, "level": level.numeral}
            self.refuse("function", _("%(function)s may not order level %(level)s.") % words)
        elif function.condition and not self.draft.condition_is_met:
            words = {"function": function, "condition": function.condition}
            cause = _("%(function)s decides only on a condition: %(condition)s. Confirm it.")
            self.refuse("condition_is_met", cause % words)
        return function

    def local_finding(self) -> None:
        if not self.draft.is_local_finding:
            self.refuse("is_local_finding", _("You may warn of this only after a local finding."))
        central = PublicWarning.objects.filter(
            category__in=[name for name, each in catalogue.categories().items() if each.local],
            mode=self.warning.mode,
            station__kind__in=(StationKind.FULL, StationKind.FEDERAL),
            latest__isnull=False,
            ended_at=None,
        ).exclude(latest__expires_at__lte=self.now)
        keys, outline = self.found["keys"], self.found["outline"]
        for warning in central.select_related("latest"):
            theirs = warning.latest
            if (
                theirs
                and outline
                and (regional_keys.meet(keys, theirs.keys) or shapes.meet(outline, theirs.outline))
            ):
                self.refuse(
                    "is_local_finding",
                    _("%s has already warned this area centrally.") % warning.station,
                )
