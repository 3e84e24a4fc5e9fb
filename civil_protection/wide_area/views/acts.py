"""A page that offers several small forms, each of which calls one action."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on


@dataclass
class Act:
    """One that is not offered can still be posted from an old page, and its action says why not."""

    label: str
    action: Callable[..., object]  # gets the answers, `by` and `now`
    fields: dict[str, forms.Field] = field(default_factory=dict)
    is_offered: bool = True
    is_open: bool = False

    def form(self, name: str, data: Any = None) -> forms.Form:
        form = forms.Form(data, auto_id=f"{name}_%s")
        form.fields.update(self.fields)
        return form


def page_of_acts(
    request: HttpRequest, template: str, acts: Mapping[str, Act], context: dict[str, Any]
) -> HttpResponse:
    posted, form = request.POST.get("act", ""), None
    if request.method == "POST":
        if posted not in acts:
            raise BadRequest
        form = acts[posted].form(posted, request.POST)
        if form.is_valid():
            with refusals_on(form):
                acts[posted].action(**form.cleaned_data, by=signed_in(request), now=timezone.now())
                return redirect("wide_area:board" if "to_board" in request.POST else request.path)
    offered = [
        (name, act, form if name == posted else act.form(name))
        for name, act in acts.items()
        if act.is_offered
    ]
    return render(request, f"wide_area/{template}.html", context | {"acts": offered, "form": form})
