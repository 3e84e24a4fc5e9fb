from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on
from rivers.plan_store import current_version
from rivers.substances.catalogue import MAX_RESULTS, browse
from rivers.substances.lists import Substance
from rivers.substances.models import RegisterEntry


class SearchForm(forms.Form):
    q = forms.CharField(
        label=_("Name, CAS number or UN number"),
        required=False,
        max_length=200,
        widget=forms.SearchInput({"autocomplete": "off"}),
    )


@require_safe
def substances(request: HttpRequest) -> HttpResponse:
    centre = signed_in(request).centre
    plan = current_version(centre.plan).plan if centre else None
    form = SearchForm(request.GET)
    found: list[Substance] = []
    if form.is_valid():
        with refusals_on(form):
            found = browse(form.cleaned_data["q"], plan)
    context = {
        "form": form,
        "found": found,
        "has_more": form.is_valid() and form.cleaned_data["q"] and len(found) == MAX_RESULTS,
        "registered": RegisterEntry.objects.count(),
    }
    return render(request, "substances/search.html", context)
