from datetime import datetime
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from alertplan.centres.models import Person
from alertplan.centres.permissions import require, takes_part_in_a_plan
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on, submitted
from rivers.corrections import correcting
from rivers.corrections.effects import effects
from rivers.corrections.forms import ItemForm, in_words
from rivers.corrections.items import Item, Section, items_of
from rivers.models import PlanVersion
from rivers.plan_store import current_version


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    version = _version_of(signed_in(request))
    items = items_of(version.documents)
    used = [s for s in Section if any(item.section == s for item in items.values())]
    section = next((s for s in used if s == request.GET.get("section")), used[0])
    context = {
        "version": version,
        "section": section,
        "sections": [
            (s, sum(i.is_unverified for i in items.values() if i.section == s)) for s in used
        ],
        "rows": [
            (item, [(value.label, in_words(value.get(), value)) for value in item.values.values()])
            for item in items.values()
            if item.section == section
        ],
        "log": [_logged(c, items) for c in reversed(correcting.log_of(version.documents))],
    }
    return render(request, "corrections/overview.html", context)


def correct_item(request: HttpRequest, key: str) -> HttpResponse:
    """A change of routing is shown first, and stored only by a second button."""
    person = signed_in(request)
    version = _version_of(person)
    if (item := items_of(version.documents).get(key)) is None:
        raise Http404
    require(person.is_secretariat, _("Only the secretariat corrects the plan."))
    form = ItemForm(submitted(request), item=item, version=version.number)
    context: dict[str, Any] = {"item": item, "form": form}
    if form.is_valid():
        with refusals_on(form):
            given = form.cleaned_data
            changed = effects(version.plan, correcting.trial(version, key, given))
            previewed = repr([given[name] for name in item.values])
            if changed and request.POST.get("previewed") != previewed:
                context |= {"effects": changed, "previewed": previewed}
            else:
                correcting.correct(
                    get_object_or_404(PlanVersion, slug=version.slug, number=given["version"]),
                    key,
                    given,
                    is_checked=given["is_checked"],
                    reason=given["reason"],
                    by=person,
                    now=timezone.now(),
                )
                messages.success(request, _("Saved: %s.") % item.label)
                return redirect(f"{reverse('plan_data')}?section={item.section}")
    if form.is_bound:  # after "the plan has changed meanwhile", the next try is on the new one
        form.data = {**request.POST.dict(), "version": version.number}
    return render(request, "corrections/item.html", context)


def _version_of(person: Person) -> PlanVersion:
    if person.centre is None or not takes_part_in_a_plan(person):
        raise Http404
    return current_version(person.centre.plan)


def _logged(correction: correcting.Correction, items: dict[str, Item]) -> dict[str, Any]:
    item = items.get(correction["item"])
    changes = [
        (item.values[name].label, *(in_words(stored, item.values[name]) for stored in pair))
        for name, pair in correction["changes"].items()
        if item
    ]
    label = item.label if item else correction["item"]
    at = datetime.fromisoformat(correction["at"])
    return correction | {"label": label, "changes": changes, "at": at}
