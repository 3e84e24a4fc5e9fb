from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.models import Centre, Person
from alertplan.centres.permissions import may_manage, may_see_contacts, require
from alertplan.centres.views.access import centre_or_404, signed_in
from alertplan.shell.forms import refusals_as_messages, refusals_on, submitted
from messaging.lists import subscriptions
from messaging.lists.forms import NewServiceForm, ServiceForm, as_typed
from messaging.lists.lines import lines_of
from messaging.models import Subscription


@require_safe
def own_list(request: HttpRequest) -> HttpResponse:
    centre = signed_in(request).centre
    return _back_to(centre) if centre else redirect("directory")


@require_safe
def show_list(request: HttpRequest, plan: str, code: str) -> HttpResponse:
    """A centre's list. For a service: its own line on its centre's list."""
    person = signed_in(request)
    centre = centre_or_404(person, plan, code)
    require(may_see_contacts(person, centre), _("Each centre keeps its own list."))
    keeper = centre if subscriptions.keeps_a_list(centre) else centre.parent or centre
    context = {
        "centre": centre,
        "keeper": keeper,
        "lines": [line for line in lines_of(keeper) if centre in (keeper, line.service)],
        "may_manage": may_manage(person, keeper) and subscriptions.keeps_a_list(keeper),
    }
    return render(request, "lists/list.html", context)


def add_service(request: HttpRequest, plan: str, code: str) -> HttpResponse:
    person = signed_in(request)
    centre = centre_or_404(person, plan, code)
    subscriptions.require_keeper(centre, person)
    form = NewServiceForm(submitted(request), plan=subscriptions.plan_of(centre))
    if form.is_valid():
        with refusals_on(form):
            typed = {name: form.cleaned_data[name] for name in ("name", "channel", "address")}
            added = subscriptions.add_service(centre, **typed, terms=form.terms, by=person)
            messages.success(request, _("%s is on the list from the next message on.") % added)
            return _back_to(centre)
    return render(request, "lists/service.html", {"centre": centre, "form": form})


def change_service(request: HttpRequest, plan: str, code: str) -> HttpResponse:
    person = signed_in(request)
    service, centre = _service_or_404(person, plan, code)
    subscriptions.require_keeper(centre, person)
    subscription = Subscription.objects.filter(service=service).first()
    form = ServiceForm(
        submitted(request),
        plan=subscriptions.plan_of(centre),
        initial={"name": service.name} | (as_typed(subscription) if subscription else {}),
    )
    form.fields["name"].disabled = subscriptions.is_named_by_plan(service)
    if form.is_valid():
        with refusals_on(form):
            name = form.cleaned_data["name"]
            saved = subscriptions.change_service(service, name=name, terms=form.terms, by=person)
            messages.success(request, _("Saved: %s.") % saved)
            return _back_to(centre)
    context = {"centre": centre, "service": service, "subscription": subscription, "form": form}
    return render(request, "lists/service.html", context)


@require_POST
def switch_service(request: HttpRequest, plan: str, code: str, on: bool) -> HttpResponse:
    person = signed_in(request)
    service, centre = _service_or_404(person, plan, code)
    with refusals_as_messages(request):
        subscription = get_object_or_404(Subscription, service=service)
        subscriptions.switch_service(subscription, on=on, by=person)
        done = (
            _("%s gets messages again.") if on else _("%s gets nothing more, not even all-clears.")
        )
        messages.success(request, done % service.name)
    return _back_to(centre)


def _service_or_404(person: Person, plan: str, code: str) -> tuple[Centre, Centre]:
    """The service, and the centre that keeps its list."""
    service = centre_or_404(person, plan, code)
    if subscriptions.keeps_a_list(service) or service.parent is None:
        raise Http404
    return service, service.parent


def _back_to(centre: Centre) -> HttpResponse:
    return redirect("distribution_of", centre.plan, centre.code)
