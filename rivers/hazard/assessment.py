"""Whether a plan demands a report, and why. It never says that none is needed (EL17)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from alertplan.reading.numbers import write_number
from rivers.figures import rounded
from rivers.forecast.table import MEAN, table_of
from rivers.hazard.guide_values import Finding, against_limits
from rivers.hazard.index import Index, index_of
from rivers.hazard.spills import Spill
from rivers.places import Place, position, position_on_main, river_name
from rivers.schema.advice import IndexRule
from rivers.schema.plan import Plan
from rivers.vocabulary import Kind
from rivers.wording import translated


@dataclass(frozen=True)
class Assessment:
    index: Index | None
    report_due: bool  # false means only that no rule demands one
    suggested_kind: Kind | None
    reasons: list[str]
    # Whether the rule, or a hazard class that counted, was not checked against its source.
    unverified: bool


def assess(plan: Plan, place: Place | None, spills: Sequence[Spill]) -> Assessment:
    index, rule = index_of(spills), plan.advice.index
    findings = [Finding(reason) for reason in _how_it_adds_up(spills)]
    if index and rule:
        findings += _under_the_rule(plan, place, index, rule)
    elif index:
        findings.append(Finding(_("This plan has no rule on the index. It is only a guide.")))
    for spill in spills:
        findings += against_limits(plan, place, spill)

    due = any(finding.due for finding in findings)
    if not due:
        findings.append(Finding(_("No rule demands a report. One may be needed all the same.")))
    suggested = [finding for finding in findings if finding.suggests in plan.procedure.kinds]
    strongest = max(suggested, key=lambda finding: finding.due, default=None)
    return Assessment(
        index=index,
        report_due=due,
        suggested_kind=strongest.suggests if strongest else None,
        reasons=list(dict.fromkeys(finding.reason for finding in findings)),
        unverified=bool(index and rule and rule.unverified) or any(map(_is_doubtful, spills)),
    )


def triggers(plan: Plan) -> list[str]:
    """What else calls for a message under the plan (RH17, DA10)."""
    return [translated(plan, trigger) for trigger in plan.advice.triggers]


def _is_doubtful(spill: Spill) -> bool:
    listed = spill.listed
    return bool(spill.kg_or_litres and listed and not listed.verified and not spill.given_class)


def _how_it_adds_up(spills: Sequence[Spill]) -> Iterator[str]:
    if not spills:
        yield _("Without a substance and its amount there is no index.")
    for spill in spills:
        yield from _class_of(spill)
        if own := index_of([spill]):
            words = {"name": spill.label, "amount": spill.written_amount, "index": own}
            yield _("%(name)s: %(amount)s give an index of %(index)s.") % words
        else:
            yield _("%(name)s: no amount, so it adds nothing to the index.") % {"name": spill.label}
        if spill.amount and spill.amount.qualifier in (">", "≥"):
            yield _("That amount is a minimum, so the true index may be higher.")
    if sum(bool(spill.kg_or_litres) for spill in spills) > 1:
        yield _("Added as amounts of class 3, they give an index of %(index)s.") % {
            "index": index_of(spills)
        }


def _class_of(spill: Spill) -> Iterator[str]:
    listed = spill.listed if spill.listed and spill.listed.hazard_class else None
    words = {"name": spill.label, "class": class_name(spill.hazard_class)}
    if listed:
        words |= {
            "source": str(listed.source.label),
            "listed": class_name(listed.hazard_class or ""),
        }
    if spill.given_class:
        yield _("%(name)s: %(class)s, as given.") % words
        if listed and listed.hazard_class != spill.given_class:
            yield _("%(name)s is listed otherwise: %(listed)s (%(source)s).") % words
    elif listed is None:
        yield _("%(name)s: no hazard class is known, so it counts as class 3.") % words
    elif listed.verified:
        yield _("%(name)s: %(class)s (%(source)s).") % words
    else:
        yield _("%(name)s: %(class)s (%(source)s, unverified).") % words


def class_name(hazard_class: str) -> str:
    if hazard_class == "none":
        return _("not hazardous to water")
    return _("hazard class %(number)s") % {"number": hazard_class}


def _under_the_rule(
    plan: Plan, place: Place | None, index: Index, rule: IndexRule
) -> Iterator[Finding]:
    limit = rule.due_from
    if large := rule.large_rivers:
        mean = _mean_flow(plan, place)
        if mean is None:
            reason = _("The mean flow there is not known, so the limit for small rivers holds.")
        elif mean < large.mean_flow:
            reason = _("The mean flow there is under %(large)s m³/s.")
        else:
            limit = large.due_from
            reason = _("The mean flow there is about %(mean)s m³/s, so at least %(large)s m³/s.")
        yield Finding(reason % {"mean": rounded(mean or 0), "large": write_number(large.mean_flow)})

    words = {"index": index, "limit": limit, "river": river_name(plan, plan.main_river)}
    if not index.reaches(limit):
        yield Finding(_("The index of %(index)s is under the plan's limit of %(limit)d.") % words)
    elif rule.below_mouth_of is None:
        yield Finding(_("From index %(limit)d a report is due.") % words, True, rule.suggests)
    else:
        words["tributary"] = river_name(plan, rule.below_mouth_of)
        yield from _by_place(plan, place, Place(rule.below_mouth_of), rule.suggests, words)
    if rule.unverified:
        yield Finding(_("This limit is unverified: it stands in for the plan's own."))


def _by_place(
    plan: Plan, place: Place | None, mouth: Place, kind: Kind, words: dict[str, object]
) -> Iterator[Finding]:
    rule = _(
        "From index %(limit)d on the %(river)s below the mouth of the %(tributary)s, a report is "
        "due as a precaution."
    )
    at = position(plan, place) if place else None
    if place is None or (place.river == plan.main_river and at is None):
        yield Finding(rule % words, True, kind)
        yield Finding(_("The km is not known, so the place is taken to lie there."))
    elif place.river == plan.main_river and (at or 0) >= (position(plan, mouth) or 0):
        yield Finding(rule % words, True, kind)
    else:
        yield Finding(rule % words, suggests=kind)
        yield Finding(_("This place lies elsewhere, but such a spill can reach the centre below."))


def _mean_flow(plan: Plan, place: Place | None) -> float | None:
    table = table_of(plan)
    at = position_on_main(plan, place)
    return table.discharge(at, MEAN) if table and at is not None and table.covers(at) else None
