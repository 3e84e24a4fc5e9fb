"""A draft as the plan's forms, and as the message that it would be."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError

from alertplan.centres.models import Person
from forms_templates.answers import Answers, is_blank
from forms_templates.definitions import report_form
from forms_templates.locating import read_place
from forms_templates.schema import PLACE_KEYS
from forms_templates.values import Reader
from forms_templates.web import DetailsForm, PlaceForm
from messaging import history
from messaging.filing import towns
from messaging.filing.models import Draft
from messaging.filing.typing_over import laid_over
from messaging.models import Message
from messaging.preparing import prepare
from messaging.proposals import Proposal
from messaging.submissions import Submission
from rivers.models import PlanVersion
from rivers.places import Place
from rivers.plan_store import current_version
from rivers.schema.plan import Plan
from rivers.schema.rivers import Town
from rivers.stretches import own_stretch
from rivers.vocabulary import Kind

Refusals = dict[str, list[ValidationError]]


@dataclass
class Worksheet:
    """Made for one request. `about` is the incident's report, from which the forms start."""

    draft: Draft
    person: Person
    now: datetime
    about: Message | None

    @classmethod
    def of(cls, draft: Draft, person: Person, now: datetime) -> "Worksheet":
        about = history.current_report(draft.incident, person) if draft.incident else None
        return cls(draft, person, now, about)

    @cached_property
    def version(self) -> PlanVersion:
        return current_version(self.draft.centre.plan)

    @property
    def plan(self) -> Plan:
        return self.version.plan

    def place_form(self, data: Any = None, language: str | None = None) -> PlaceForm:
        return PlaceForm(self.version, self.draft.centre.code, data, self._start, language=language)

    def details_form(self, data: Any = None, language: str | None = None) -> DetailsForm:
        kind, zone = self.draft.kind, self.draft.centre.zone
        return DetailsForm(self.version, kind, zone, data, self._start, language=language)

    @cached_property
    def filled_place(self) -> PlaceForm:
        return self.place_form(laid_over(self.place_form(), self.draft.typed))

    @cached_property
    def filled_details(self) -> DetailsForm:
        return self.details_form(laid_over(self.details_form(), self.draft.typed))

    @cached_property
    def town(self) -> Town | None:
        """The listed town that was typed as the place."""
        is_asked = self.draft.is_report
        return towns.town_named(self.plan, self.filled_place.given()) if is_asked else None

    @property
    def has_km_of_town(self) -> bool:
        return self.town is not None and is_blank(self.filled_place.given()["km"])

    @cached_property
    def given(self) -> Answers:
        """The report as it was typed, with what stands in for an empty km or time."""
        given = self.filled_details.given()
        if not self.draft.is_report:
            return given
        given |= self.filled_place.given()
        if self.town and self.has_km_of_town:
            given |= {"km": self.town.km, "km_system": self.town.km_system}
        time = given["observed_at"]
        if self.about is None and (is_blank(time) or self._reader().means_unknown(time)):
            # Not the time of sending, or the form would change while it is being reviewed.
            minute = self.draft.saved_at.astimezone(UTC).replace(second=0, microsecond=0)
            given["observed_at"] = minute.isoformat()
        return given

    @cached_property
    def place(self) -> Place | None:
        """Where it happened, even while other answers are wrong or missing."""
        if not self.draft.is_report:
            return Place.from_report(self.about.report) if self.about else None
        reader = self._reader()
        named = {"place": self.given["place"]} if self.given["place"] else {}
        found = read_place(reader, self.plan, self.draft.centre.code, self.given, named)
        return None if reader.errors else Place.from_report(found)

    @cached_property
    def submission(self) -> Submission:
        draft = self.draft
        files = draft.attachments.values_list("pk", flat=True) if draft.is_stored else ()
        return Submission(
            kind=draft.kind,
            report=self.given,
            title=draft.title,
            incident=draft.incident_id,
            in_reply_to=draft.in_reply_to_id,
            exercise=draft.is_exercise,
            also_to=tuple(draft.also_to),
            attachments=tuple(files),
            scenario_has_all_clear=draft.scenario_has_all_clear,
        )

    @property
    def proposal(self) -> Proposal | None:
        """What would be sent now, or None while there are `refusals`."""
        return self._outcome[0]

    @property
    def refusals(self) -> Refusals:
        return self._outcome[1]

    @property
    def place_refusals(self) -> Refusals:
        keys = PLACE_KEYS if self.draft.is_report else ()
        return {key: errors for key, errors in self.refusals.items() if key in keys}

    @cached_property
    def _outcome(self) -> tuple[Proposal | None, Refusals]:
        try:
            return prepare(self.submission, by=self.person, now=self.now), {}
        except ValidationError as refusal:
            return None, refusal.update_error_dict({})

    @cached_property
    def _start(self) -> Answers:
        draft, start = self.draft, Answers()
        if draft.is_report and self.about:
            start = self.about.report
        elif draft.kind == Kind.ALL_CLEAR and (own := own_stretch(self.plan, draft.centre.code)):
            start = own._asdict()
        return start | dict(draft.prepared)

    def _reader(self) -> Reader:
        return Reader(report_form(self.version).words, self.draft.centre.zone, self.now)
