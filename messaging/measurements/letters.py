"""The alert, in the language of the centre that gets it."""

from datetime import datetime

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.reading.numbers import write_number
from alertplan.reading.times import write_moment
from messaging import wording
from messaging.delivery import outbox
from messaging.delivery.models import Letter, Purpose
from messaging.measurements.models import Episode
from rivers.places import describe
from rivers.schema.plan import Plan


def topic(episode: Episode) -> str:
    return f"measurement:{episode.pk}"


def facts(episode: Episode) -> str:
    return _("%(name)s was %(value)s at %(station)s at %(time)s. The limit is %(limit)s.") % {
        "name": episode.name,
        "value": episode.worst_text,
        "station": episode.station,
        "time": write_moment(episode.worst_at, episode.centre.zone),
        "limit": episode.limit_text,
    }


def caveats(episode: Episode) -> list[str]:
    """What the plan makes of such a value."""
    limit, lines = episode.limit, []
    if limit.basis == "daily_mean":
        lines.append(_("This is provisional: the limit is for the day's mean."))
    elif limit.hours:
        lasting = _("This is provisional: the limit is for values that last %s hours.")
        lines.append(lasting % write_number(limit.hours))
    if episode.is_unverified:
        lines.append(_("That this limit applies to this substance is unverified."))
    if episode.is_binding:
        return [*lines, _("The plan requires a message to the other centres.")]
    return [*lines, _("The plan suggests a message to the other centres. You decide.")]


def post_alert(episode: Episode, plan: Plan, *, now: datetime) -> None:
    """On the channels of the plan's own messages: its first ones, then those of a repeat."""
    to = episode.centre
    with translation.override(to.language):
        if episode.repeats:
            headline = _("Not yet acknowledged: limit passed at %s") % episode
        else:
            headline = _("Limit passed at %s") % episode
        address = f"{settings.BASE_URL}{episode.get_absolute_url()}"
        request = _("This alert is repeated until someone acknowledges it:")
        letter = Letter(
            purpose=Purpose.NOTICE,
            to=to,
            language=to.language,
            subject=" ".join(f"{plan.procedure.subjects.live} - {headline}".split()),
            text=wording.paragraphs(
                [headline, describe(plan, episode.station.place)],
                [facts(episode), *caveats(episode)],
                _("No other centre has been told. A draft is ready for you to check and send.")
                if episode.draft
                else _("No other centre has been told."),
                [request, address],
            ),
            summary=f"{headline}. {_('Acknowledge it in alertplan.')}",
            payload={
                "notice": "measurement",
                "plan": plan.id,
                "alert": episode.pk,
                "station": episode.station.code,
                "parameter": episode.parameter,
                "value": float(episode.worst.value),
                "unit": episode.limit.unit,
                "measured_at": episode.worst_at.isoformat(),
                "repeats": episode.repeats,
            },
            topic=topic(episode),
            posted_at=now,
        )
    channels = plan.procedure.channels
    outbox.post(letter, channels=channels.repeat if episode.repeats else channels.first)
