from datetime import datetime
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from alertplan.centres.models import Person
from alertplan.centres.views.access import signed_in
from civil_protection.public_warning.access import station_at
from civil_protection.wide_area import access, notifying, proposals, situation, stages
from civil_protection.wide_area.models import District, Duty, Stage
from civil_protection.wide_area.views.acts import Act, page_of_acts
from civil_protection.wide_area.vocabulary import Call, Measure, Occasion

STAGES = (Occasion.STAGE_1, Occasion.STAGE_2, Occasion.STAGE_3)


@never_cache
def district(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    found = get_object_or_404(access.control_of(person).districts, pk=pk)
    rows = situation.standings([found])[found.pk]
    grounds = proposals.grounds(found, rows, proposals.severe_weather(timezone.now()))
    towns = [row.municipality for row in rows]

    def set_stage(*, by: Person, now: datetime, **answers: Any) -> None:
        for summons in stages.set_stage(found, **answers, by=by, now=now):
            call = summons.call.manner.label
            if summons.office:
                said = filter(None, [f"{summons.office}: {call}", summons.pager])
                messages.success(request, " · ".join(said))
            else:
                missing = {"duty": summons.duty.label, "name": summons.place}
                messages.error(request, _("No %(duty)s is set up for %(name)s.") % missing)

    measure = {
        "measure": forms.ChoiceField(label=_("Measure"), choices=Measure.choices),
        "remark": forms.CharField(label=_("Remark"), required=False),
    }
    acts = {
        "stage": Act(_("Set the stage and call"), set_stage, _asked(found, grounds), is_open=True),
        "measure": Act(_("Log a measure"), partial(stages.log_measure, found), measure),
    }
    context = {
        "district": found,
        "grounds": grounds,
        "calls": [(each.label, list(notifying.summonses(each, found, towns))) for each in STAGES],
        "called": list(found.called.all()),
        "is_station": station_at(person) is not None,
    }
    return page_of_acts(request, "district", acts, context)


def _asked(district: District, grounds: list[str]) -> dict[str, forms.Field]:
    table = district.control.notifications
    to_agree = {
        duty: Duty(duty).label
        for stage in STAGES
        for duty, call in table.get(stage, {}).items()
        if Call(call).needs_agreement
    }
    return {
        "stage": forms.TypedChoiceField(
            label=_("Stage"),
            choices=Stage.choices,
            coerce=int,
            initial=Stage.TWO if grounds else district.stage,
            help_text=_("The same stage again calls only those who have not been called."),
        ),
        "reason": forms.CharField(
            label=_("Why"), initial=" ".join(grounds)[: stages.REASON_LENGTH]
        ),
        "municipalities": forms.ModelMultipleChoiceField(
            district.municipalities.all(),
            label=_("Call in these municipalities"),
            required=False,
            widget=forms.CheckboxSelectMultiple,
        ),
        "agreed": forms.MultipleChoiceField(
            label=_("It is agreed to call"),
            choices=list(to_agree.items()),
            required=False,
            widget=forms.CheckboxSelectMultiple,
        ),
    }
