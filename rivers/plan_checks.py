"""Whether a plan's files agree with one another. Each check yields "file: key: cause"."""

from collections.abc import Iterable, Iterator
from graphlib import CycleError, TopologicalSorter

from alertplan.centres.models import CentreKind
from alertplan.reading.names import fold
from rivers.advice_checks import check_advice, check_gauges, check_travel_times
from rivers.schema.plan import Plan
from rivers.schema.procedure import Audience
from rivers.schema.rivers import OTHER_WATER, SIDES, River
from rivers.schema.routing import AlongTheFlow, NeighbourTable, RelayChain
from rivers.vocabulary import REPORTS, ROUTED_KINDS

Problems = Iterator[str]


def cross_check(plan: Plan) -> list[str]:
    """Runs in stages, because each stage relies on what the one before has checked."""
    stages = (
        (_heading, _centres, _procedure, _river_names, _call_chain),
        (_km_systems,),
        (_main_river, _tributaries, _thresholds, _routing),
        (_banks, _everyone_is_placed),
        (_profiles, check_advice, check_gauges),
        (check_travel_times,),
    )
    for stage in stages:
        if problems := [problem for check in stage for problem in check(plan)]:
            return problems
    return []


def _known(plan: Plan, where: str, codes: Iterable[str]) -> Problems:
    for code in codes:
        if code not in plan.centres:
            yield f"{where}: {code} is not in centres.yaml"


def _alert_centres(plan: Plan, where: str, codes: Iterable[str]) -> Problems:
    for code in codes:
        yield from _known(plan, where, [code])
        if code in plan.centres and code not in plan.alert_centres:
            yield f"{where}: {code} is not an alert centre"


def _loop(graph: dict[str, Iterable[str]]) -> list[str]:
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []


def _heading(plan: Plan) -> Problems:
    if plan.main_river not in plan.rivers:
        yield f"plan.yaml: main_river: {plan.main_river} is not in rivers.yaml"
    yield from _known(plan, "plan.yaml: secretariat", [plan.secretariat])
    secretariat = plan.centres.get(plan.secretariat)
    if secretariat and secretariat.kind is not CentreKind.SECRETARIAT:
        yield f"plan.yaml: secretariat: {plan.secretariat} is not of the kind secretariat"


def _centres(plan: Plan) -> Problems:
    seen: dict[str, str] = {}
    for code, centre in plan.centres.items():
        if (first := seen.setdefault(code.lower(), code)) != code:
            yield f"centres.yaml: {code}: differs from {first} only in case"
        where = f"centres.yaml: {code}.serves"
        if centre.kind not in {CentreKind.INSTITUTE, CentreKind.SERVICE}:
            if centre.serves:
                yield f"{where}: only an institute or a service works for a centre"
        elif centre.serves:
            yield from _alert_centres(plan, where, [centre.serves])
        else:
            yield f"{where}: is missing"


def _procedure(plan: Plan) -> Problems:
    procedure = plan.procedure
    unrouted = ", ".join(audience for audience in Audience if audience is not Audience.ROUTE)
    for kind, rule in procedure.kinds.items():
        where = f"procedure.yaml: kinds.{kind}"
        yield from _known(plan, f"{where}.copies", rule.copies)
        if rule.to is Audience.ROUTE and kind not in ROUTED_KINDS:
            yield f"{where}.to: is needed, as one of {unrouted}"
        if rule.copy_audience is Audience.ROUTE:
            yield f"{where}.copy_audience: must be one of {unrouted}"
    where = "procedure.yaml: ending.need_no_all_clear"
    yield from _alert_centres(plan, where, procedure.ending.need_no_all_clear)
    if "{code}" not in procedure.reference:
        cities = [plan.centres[code].city for code in plan.alert_centres]
        if "" in cities or len(set(cities)) < len(cities):
            yield "procedure.yaml: reference: {city} needs a different city for each alert centre"


def _river_names(plan: Plan) -> Problems:
    owners = {OTHER_WATER: "an unlisted water"}
    for river_id, river in plan.rivers.items():
        for name in dict.fromkeys((river_id, *river.names.values(), *river.aliases)):
            if not fold(name):
                yield f"rivers.yaml: {river_id}: a name is empty"
            elif (owner := owners.setdefault(fold(name), river_id)) != river_id:
                yield f"rivers.yaml: {river_id}: the name {name} already stands for {owner}"


def _km_systems(plan: Plan) -> Problems:
    where = f"rivers.yaml: {plan.main_river}.km_systems"
    systems = plan.main.km_systems
    if not systems:
        yield f"{where}: the main river needs at least one"
    before = None
    for name, system in systems.items():
        if len(systems) > 1 and not system.names:
            yield f"{where}.{name}.names: is missing; a place is shown with its system"
        if before is None and system.starts_at is not None:
            yield f"{where}.{name}.starts_at: the first system has none before it"
        if before and (system.starts_at is None or not before.holds(system.starts_at)):
            yield f"{where}.{name}.starts_at: must be a km of the system before it"
        before = system


def _on_the_river(main: River, where: str, km_system: str | None, *kms: float) -> Problems:
    names = ", ".join(main.km_systems)
    if km_system is None and len(main.km_systems) > 1:
        yield f"{where}.km_system: is missing; the river has {names}"
    elif km_system is not None and km_system not in main.km_systems:
        yield f"{where}.km_system: {km_system} is not one of {names}"
    else:
        system = main.km_systems[main.system(km_system, kms[0])]
        low, high = system.limits
        for km in kms:
            if not system.holds(km):
                yield f"{where}: km {km:g} is not between {low:g} and {high:g}"


def _main_river(plan: Plan) -> Problems:
    main, where = plan.main, f"rivers.yaml: {plan.main_river}"
    for key in ("flows_into", "mouth", "course"):
        if getattr(main, key):
            yield f"{where}.{key}: is only for tributaries"
    for index, town in enumerate(main.towns):
        yield from _on_the_river(main, f"{where}.towns.{index}", town.km_system, town.km)
    for bank in SIDES:
        if not main.stretches.get(bank):
            yield f"{where}.stretches.{bank}: is missing"
        for index, stretch in enumerate(main.stretches.get(bank, ())):
            key = f"{where}.stretches.{bank}.{index}"
            yield from _alert_centres(plan, f"{key}.centre", [stretch.centre])
            yield from _on_the_river(main, key, stretch.km_system, stretch.from_km, stretch.to_km)


def _profiles(plan: Plan) -> Problems:
    for key in ("profiles", "other_places"):
        for index, town in enumerate(getattr(plan.travel_times, key, ())):
            where = f"travel_times.yaml: {key}.{index}"
            yield from _on_the_river(plan.main, where, town.km_system, town.km)


def _banks(plan: Plan) -> Problems:
    """Stretches may overlap, but no km of a bank may be left to nobody."""
    for bank in SIDES:
        where = f"rivers.yaml: {plan.main_river}.stretches.{bank}"
        covered = 0.0
        for index, span in enumerate(s for s in plan.spans if s.bank == bank):
            if span.end <= span.top:
                yield f"{where}.{index}: to_km must lie downstream of from_km"
            elif span.top > covered:
                yield f"{where}.{index}: a gap lies above km {span.stretch.from_km:g}"
            covered = max(covered, span.top, span.end)
        if covered < plan.main.length:
            yield f"{where}: a gap lies between the last stretch and the end of the river"


def _tributaries(plan: Plan) -> Problems:
    tributaries = {name: r for name, r in plan.rivers.items() if name != plan.main_river}
    for river_id, river in tributaries.items():
        yield from _tributary(plan, f"rivers.yaml: {river_id}", river)
    if loop := _loop({name: [r.flows_into] for name, r in tributaries.items() if r.flows_into}):
        yield f"rivers.yaml: {loop[0]}.flows_into: runs in a circle: {', '.join(loop)}"


def _tributary(plan: Plan, where: str, river: River) -> Problems:
    for key in ("km_systems", "stretches", "towns"):
        if getattr(river, key):
            yield f"{where}.{key}: is only for the main river"
    if not river.course:
        yield f"{where}.course: is missing"
    yield from _alert_centres(plan, f"{where}.course", (c for r in river.course for c in r))
    if river.flows_into is None:
        yield f"{where}.flows_into: is missing"
    elif river.flows_into not in plan.rivers:
        yield f"{where}.flows_into: {river.flows_into} is not in rivers.yaml"
    elif river.flows_into != plan.main_river:
        if river.mouth:
            yield f"{where}.mouth: is only for a water that enters the main river"
    elif river.mouth:
        yield from _on_the_river(plan.main, f"{where}.mouth", river.mouth.km_system, river.mouth.km)
    else:
        yield f"{where}.mouth: is missing"


def _call_chain(plan: Plan) -> Problems:
    for caller, called in plan.fallback.call_chain.items():
        yield from _alert_centres(plan, f"fallback.yaml: call_chain.{caller}", [caller, *called])


def _thresholds(plan: Plan) -> Problems:
    thresholds = plan.thresholds
    if thresholds.parameters and thresholds.kind not in REPORTS & plan.procedure.kinds.keys():
        yield f"thresholds.yaml: kind: {thresholds.kind} is not a kind of report in procedure.yaml"
    owners: dict[str, str] = {}
    for key, station in thresholds.stations.items():
        where = f"thresholds.yaml: stations.{key}"
        yield from _alert_centres(plan, f"{where}.centre", [station.centre])
        yield from _on_the_river(plan.main, where, station.km_system, station.km)
        for name in (key, station.name, *station.aliases):
            if (owner := owners.setdefault(fold(name), key)) != key:
                yield f"{where}: the name {name} already stands for {owner}"


def _routing(plan: Plan) -> Problems:
    match plan.routing:
        case AlongTheFlow() as flow:
            yield from _known(plan, "routing.yaml: copies", flow.copies)
            for river, gateway in flow.gateways.items():
                where = f"routing.yaml: gateways.{river}"
                if river not in plan.rivers or river == plan.main_river:
                    yield f"{where}: {river} is not a tributary in rivers.yaml"
                yield from _alert_centres(plan, f"{where}.centre", [gateway.centre])
        case RelayChain() as chain:
            yield from _links(plan, chain)
            yield from _link_loops(chain)
        case NeighbourTable() as table:
            yield from _known(plan, "routing.yaml: copies", table.copies)
            yield from _rows(plan, table)


def _links(plan: Plan, chain: RelayChain) -> Problems:
    yield from _alert_centres(plan, "routing.yaml: links", chain.links)
    for code in plan.alert_centres:
        if code not in chain.links:
            yield f"routing.yaml: links.{code}: is missing"
    for code, link in chain.links.items():
        where = f"routing.yaml: links.{code}"
        yield from _known(plan, f"{where}.copies", link.copies)
        for key in ("to", "relays_from", "upstream", "hands_over_to"):
            yield from _alert_centres(plan, f"{where}.{key}", getattr(link, key))
            if code in getattr(link, key):
                yield f"{where}.{key}: names the centre itself"
        for source in link.relays_from:
            if source in chain.links and code not in chain.links[source].to:
                yield f"{where}.relays_from: {source} does not send to {code}"
        if link.to and not link.hands_over_to:
            yield f"{where}.hands_over_to: is missing, so an alarm would end here unnoticed"


def _link_loops(chain: RelayChain) -> Problems:
    for key in ("relays_from", "hands_over_to"):
        if loop := _loop({code: getattr(link, key) for code, link in chain.links.items()}):
            yield f"routing.yaml: links.{loop[0]}.{key}: runs in a circle: {', '.join(loop)}"


def _rows(plan: Plan, table: NeighbourTable) -> Problems:
    for direction, senders in (("downstream", table.downstream), ("upstream", table.upstream)):
        yield from _alert_centres(plan, f"routing.yaml: {direction}", senders)
        for sender, rows in senders.items():
            for river, codes in rows.items():
                where = f"routing.yaml: {direction}.{sender}.{river}"
                if river not in plan.rivers:
                    yield f"{where}: {river} is not in rivers.yaml"
                if sender in codes:
                    yield f"{where}: names the sender itself"
                yield from _alert_centres(plan, where, codes)


def _everyone_is_placed(plan: Plan) -> Problems:
    placed = {span.centre for span in plan.spans}
    placed |= {code for river in plan.rivers.values() for reach in river.course for code in reach}
    for code in plan.alert_centres:
        if code not in placed:
            yield f"centres.yaml: {code}: has no stretch and is on no course in rivers.yaml"
