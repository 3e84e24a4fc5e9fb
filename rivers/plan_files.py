"""From a folder of YAML files to a checked Plan."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pydantic

import fixtures
from rivers.plan_checks import cross_check
from rivers.plan_yaml import MAX_BYTES, BadYaml, read_yaml
from rivers.schema.plan import Heading, Plan

# Each file's name without its suffix, such as "rivers" or "forms/report", and what it holds.
Documents = dict[str, Any]

SUFFIXES = (".yaml", ".yml")
PARTS = ("centres", "rivers", "routing", "procedure")
OPTIONAL_PARTS = ("substances", "thresholds", "advice", "travel_times", "gauges", "fallback")
TRANSLATIONS = "translations"

_CAUSES = {
    "missing": "is missing",
    "extra_forbidden": "is not a known key",
    "model_type": "must be keys with values",
    "dict_type": "must be keys with values",
    "tuple_type": "must be a list",
    "union_tag_not_found": "needs a strategy",
}


class PlanError(Exception):
    """All that is wrong with a plan, each problem as "file: key: cause"."""

    def __init__(self, problems: list[str]) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


def shipped_folders() -> list[Path]:
    return sorted(path.parent for path in Path(fixtures.__file__).parent.glob("*/plan.yaml"))


def read_folder(path: Path | str) -> Documents:
    folder = Path(path)
    if not folder.is_dir():
        raise PlanError([f"{folder}: (folder): is not a folder"])
    documents: Documents = {}
    problems = []
    for file in sorted(
        [*folder.glob("*"), *folder.glob("forms/*"), *folder.glob(f"{TRANSLATIONS}/*")]
    ):
        if file.suffix.lower() not in SUFFIXES or file.name.startswith("."):
            continue
        relative = file.relative_to(folder)
        name = relative.with_suffix("").as_posix()
        try:
            if name in documents:
                raise BadYaml("(file): exists both as .yaml and as .yml")
            with file.open("rb") as stream:
                documents[name] = read_yaml(stream.read(MAX_BYTES + 1))
        except BadYaml as error:
            problems.append(f"{relative.as_posix()}: {error}")
        except OSError as error:
            problems.append(f"{relative.as_posix()}: (file): {error.strerror}")
    if problems:
        raise PlanError(problems)
    return documents


def build_plan(documents: Mapping[str, Any]) -> Plan:
    plan = parse_plan(documents)
    if problems := cross_check(plan):
        raise PlanError(problems)
    return plan


def parse_plan(documents: Mapping[str, Any]) -> Plan:
    """Without the cross-checks: a check added later must not lock away a stored plan."""
    if missing := [name for name in ("plan", *PARTS) if name not in documents]:
        raise PlanError([f"{name}.yaml: (file): is missing" for name in missing])
    try:
        heading = Heading.model_validate(documents["plan"])
    except pydantic.ValidationError as error:
        raise PlanError(problems_in("plan.yaml", error)) from None

    parts = {name: documents[name] for name in (*PARTS, *OPTIONAL_PARTS) if name in documents}
    parts["centres"] = _with_defaults(parts["centres"], heading)
    parts[TRANSLATIONS] = {
        name.partition("/")[2]: texts
        for name, texts in documents.items()
        if name.startswith(f"{TRANSLATIONS}/")
    }
    try:
        return Plan.model_validate(dict(heading) | parts)
    except pydantic.ValidationError as error:
        raise PlanError([_problem_in_part(detail) for detail in error.errors()]) from None


def problems_in(file: str, error: pydantic.ValidationError) -> list[str]:
    """A pydantic error as lines of "file: key: cause"."""
    return [_problem(file, detail["loc"], detail) for detail in error.errors()]


def _problem_in_part(detail: Mapping[str, Any]) -> str:
    part, *keys = detail["loc"]
    if part == TRANSLATIONS:
        part = f"{part}/{keys.pop(0)}"
    # Pydantic puts the name of the strategy before the keys of routing.yaml.
    return _problem(f"{part}.yaml", keys[1:] if part == "routing" else keys, detail)


def _problem(file: str, keys: Any, detail: Mapping[str, Any]) -> str:
    key = ".".join(str(key) for key in keys if key != "[key]") or "(file)"
    cause = _CAUSES.get(detail["type"]) or detail["msg"].removeprefix("Value error, ")
    return f"{file}: {key}: {cause}"


def _with_defaults(centres: Any, heading: Heading) -> Any:
    if not isinstance(centres, dict):
        return centres
    defaults = {"language": heading.languages[0], "time_zone": heading.time_zone}
    return {code: defaults | c if isinstance(c, dict) else c for code, c in centres.items()}
