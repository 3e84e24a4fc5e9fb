from datetime import datetime
from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from alertplan.centres.models import Channel, Person
from alertplan.centres.views.access import signed_in
from alertplan.reading.times import write_moment
from civil_protection.wide_area import access, packets, posts, resources, working
from civil_protection.wide_area.forms import MomentField, NumbersField
from civil_protection.wide_area.models import HelpRequest, Municipality, Office, Post
from civil_protection.wide_area.views.acts import Act, page_of_acts
from civil_protection.wide_area.vocabulary import Check


@never_cache
def register(request: HttpRequest, pk: int) -> HttpResponse:
    acting = access.office_of(signed_in(request))
    offices = (
        acting.control.offices.all() if acting.is_control else Office.objects.filter(pk=acting.pk)
    )
    office = get_object_or_404(offices.exclude(district=None), pk=pk)

    def enter(*, by: Person, now: datetime, **answers: Any) -> None:
        posts.register(office, posts.Registration(**answers), by=by, now=now)

    fields: dict[str, forms.Field] = {
        "area": forms.ModelMultipleChoiceField(
            Municipality.objects.filter(district=office.district),
            label=_("Area"),
            initial=[office.municipality_id],
            widget=forms.CheckboxSelectMultiple,
        ),
        "telephone": _optional(_("Telephone"), office.centre.address_on(Channel.VOICE)),
        "fax": _optional(_("Fax"), office.centre.address_on(Channel.FAX)),
        "radio": _optional(_("Radio call sign and group")),
        "suspended_by": forms.CharField(label=_("Who suspends the standing response order (AAO)")),
        "ready_at": MomentField(label=_("Ready from"), initial=_now()),
        "by_fax": forms.BooleanField(
            label=_("It works by fax, without the software"),
            required=False,
            initial=acting.is_control,
        ),
    }
    acts = {"register": Act(_("Register"), enter, fields, is_open=True)}
    return page_of_acts(request, "task", acts, {"title": office})


@never_cache
def post(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    found = get_object_or_404(access.posts(person), pk=pk)
    is_control = access.office_of(person).is_control
    acts = _course(found, is_control) | _faxing(found, is_control)
    context = {
        "post": found,
        "checks": [(check.label, found.checks.get(check)) for check in Check],
        "packets": found.packets.prefetch_related("letter__deliveries").order_by("-id"),
    }
    return page_of_acts(request, "post", acts, context)


def _course(post: Post, is_control: bool) -> dict[str, Act]:
    def log_checks(*, by: Person, now: datetime, **answers: str) -> None:
        results = {check: answer == "worked" for check, answer in answers.items() if answer}
        posts.log_checks(post, results, by=by, now=now)

    outcomes = [("", "–"), ("worked", _("done")), ("failed", _("failed"))]
    had_one = forms.BooleanField(label=_("A base alarm has gone out already"), required=False)
    return {
        "activate": Act(
            _("Activate, and suspend the response order"),
            partial(posts.activate, post),
            {"had_base_alarm": had_one},
            is_control and post.state == Post.State.REGISTERED,
            is_open=True,
        ),
        "checks": Act(
            _("Log the tests"),
            log_checks,
            {
                c.value: forms.ChoiceField(label=c.label, choices=outcomes, required=False)
                for c in Check
            },
            post.is_active,
            is_open=not post.checks,
        ),
        "ask": Act(
            _("Ask for help from outside"),
            partial(resources.ask_for_help, post),
            {"need": forms.CharField(label=_("What is needed, and where"))},
            post.is_active,
        ),
        "give_back": Act(
            _("Give back a resource"),
            partial(resources.give_back, post),
            {"resource": forms.ModelChoiceField(post.borrowed.all(), label=_("Resource"))},
            post.borrowed.exists(),
        ),
        "stand_down": Act(
            _("Stand down"),
            partial(posts.stand_down, post),
            {
                "reinstated_by": forms.CharField(
                    label=_("Who puts the response order in force again"),
                    help_text=_("Open incidents return to the control centre."),
                ),
                "at": MomentField(label=_("Time"), initial=_now()),
            },
            not post.has_stood_down,
        ),
    }


def _faxing(post: Post, is_control: bool) -> dict[str, Act]:
    is_fed = is_control and post.is_active and post.by_fax
    packet = forms.ModelChoiceField(post.packets.order_by("-id"), label=_("Packet"))
    minutes = forms.IntegerField(label=_("Minutes between packets"), initial=post.packet_minutes)
    return {
        "overview": Act(
            _("Enter the post’s overview"),
            partial(working.enter_overview, post),
            {
                "dispatched": NumbersField(label=_("Numbers dispatched"), required=False),
                "done": NumbersField(label=_("Numbers done"), required=False),
                "remark": _optional(_("Remark")),
            },
            is_fed,
        ),
        "again": Act(_("Fax a packet again"), packets.send_again, {"packet": packet}, is_fed),
        "read_out": Act(
            _("Note that a packet was read out"),
            packets.note_read_out,
            {"packet": packet, "taker": forms.CharField(label=_("Who took the call at the post"))},
            is_fed,
        ),
        "to_fax": Act(
            _("Change the fax") if post.by_fax else _("Switch to fax"),
            partial(posts.switch_to_fax, post),
            {"fax": forms.CharField(label=_("Fax"), initial=post.fax), "packet_minutes": minutes},
            not post.has_stood_down,
        ),
        "to_software": Act(
            _("Switch to the software"),
            partial(posts.switch_to_software, post),
            is_offered=post.by_fax and not post.has_stood_down,
        ),
    }


@never_cache
def help_request(request: HttpRequest, pk: int) -> HttpResponse:
    control = access.control_of(signed_in(request))
    asked = get_object_or_404(HelpRequest, pk=pk, post__district__control=control)
    fields = {
        "resources": forms.ModelMultipleChoiceField(
            resources.lendable_to(asked.post),
            label=_("Lend these"),
            required=False,
            widget=forms.CheckboxSelectMultiple,
        ),
        "remark": _optional(_("Remark, or why none can be lent")),
    }
    acts = {"answer": Act(_("Answer"), partial(resources.answer, asked), fields, is_open=True)}
    context = {"title": _("%s asks for help") % asked.post, "lead": asked.need}
    return page_of_acts(request, "task", acts, context)


def _optional(label: str, initial: str = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, initial=initial)


def _now() -> str:
    return write_moment(timezone.now(), timezone.get_current_timezone())
