"""A plan's forms: built from its files, checked against its procedure, and looked up."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pydantic
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from forms_templates.schema import ITEM_KEYS, Field, Form, Layout, Quoted, Section, Type, Words
from rivers.models import PlanVersion
from rivers.plan_files import PlanError, problems_in
from rivers.plan_yaml import read_yaml
from rivers.schema.plan import Plan
from rivers.vocabulary import REPORTS, Kind

FOLDER = "forms/"
WORDS = "words"

REPORT_KEYS = ("river", "km", "bank", "place", "observed_at")
# What other code reads from a message, so its form must ask for it.
NEEDED_KEYS = dict.fromkeys(REPORTS, REPORT_KEYS) | {
    Kind.ALL_CLEAR: ("ground",),
    Kind.NOTE: ("remarks",),
    Kind.REPLY: ("remarks",),
    Kind.INFORMAL: ("remarks",),
}

_forms_by_digest: dict[str, dict[str, Form]] = {}


def form_for(version: PlanVersion, kind: str) -> Form:
    rules = version.plan.procedure.kinds
    if kind not in rules:
        message = _("This plan has no such kind of message. Its kinds are: %(kinds)s.")
        raise ValidationError({"kind": message % {"kinds": ", ".join(rules)}})
    return _forms(version)[rules[Kind(kind)].form]


def confirmation_form(version: PlanVersion) -> Form:
    return _forms(version)[version.plan.procedure.confirmation.form]


def report_form(version: PlanVersion) -> Form:
    """The form whose fields the other forms quote."""
    return form_for(version, Kind.WARNING)


def build_forms(documents: Mapping[str, Any], plan: Plan) -> dict[str, Form]:
    """The forms that the procedure names. Raises PlanError with all that is wrong with them."""
    files = {n.removeprefix(FOLDER): d for n, d in documents.items() if n.startswith(FOLDER)}
    problems: list[str] = []
    words = _parse(Words, WORDS, _with_default_words(files.pop(WORDS, {})), problems)
    parsed = {name: _parse(Layout, name, data, problems) for name, data in files.items()}
    if problems or words is None:
        raise PlanError(problems)
    layouts = {name: layout for name, layout in parsed.items() if layout}

    procedure = plan.procedure
    named = {f"kinds.{kind}": rule.form for kind, rule in procedure.kinds.items()}
    named["confirmation"] = procedure.confirmation.form
    for key, name in named.items():
        if name not in layouts:
            problems.append(f"procedure.yaml: {key}.form: there is no {_file(name)}")
    for name, layout in layouts.items():
        problems += (f"{_file(name)}: {problem}" for problem in _bad_links(layout, layouts))
        problems += (f"{_file(name)}: {problem}" for problem in _untranslated(layout, plan))
    if problems:
        raise PlanError(problems)

    forms = {name: _assemble(name, layouts, words) for name in named.values()}
    if problems := list(dict.fromkeys(_misfits(forms, plan))):
        raise PlanError(problems)
    return forms


def _forms(version: PlanVersion) -> dict[str, Form]:
    if version.digest not in _forms_by_digest:
        _forms_by_digest[version.digest] = build_forms(version.documents, version.plan)
    return _forms_by_digest[version.digest]


def _file(name: str) -> str:
    return f"{FOLDER}{name}.yaml"


@cache
def _default_words() -> dict[str, Any]:
    return dict(read_yaml(Path(__file__).with_name("words.yaml").read_bytes()))


def _with_default_words(own: Any) -> Any:
    if not isinstance(own, dict):
        return own
    defaults = _default_words()
    return defaults | {
        key: defaults.get(key, {}) | wording if isinstance(wording, dict) else wording
        for key, wording in own.items()
    }


def _parse(model: Any, name: str, data: Any, problems: list[str]) -> Any:
    try:
        return model.model_validate(data)
    except pydantic.ValidationError as error:
        for problem in problems_in(_file(name), error):
            for key in ITEM_KEYS:  # pydantic puts the sort of an item among its keys
                problem = problem.replace(f".<{key}>", "")
            problems.append(problem)
        return None


def _bad_links(layout: Layout, layouts: Mapping[str, Layout]) -> Iterator[str]:
    if layout.cover and layout.cover not in layouts:
        yield f"cover: there is no {_file(layout.cover)}"
    for index, section in enumerate(layout.sections):
        if not section.include:
            continue
        if section.include not in layouts:
            yield f"sections.{index}.include: there is no {_file(section.include)}"
        elif any(inner.include for inner in layouts[section.include].sections):
            yield f"sections.{index}.include: an included file cannot include another"


def _untranslated(layout: Layout, plan: Plan) -> Iterator[str]:
    """Whatever is printed is printed in all of the plan's languages."""
    for path, wording in printed_wordings(layout.model_dump()):
        if wording and (missing := [code for code in plan.languages if code not in wording]):
            yield f"{path}: lacks {', '.join(missing)}"


def printed_wordings(node: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    children = node.items() if isinstance(node, dict) else enumerate(node)
    for key, child in children:
        if key in ("title", "label", "hint", "caption", "closing"):
            yield f"{path}{key}", child
        elif key in ("options", "legend"):
            inner = child.items() if isinstance(child, dict) else enumerate(child)
            yield from ((f"{path}{key}.{name}", wording) for name, wording in inner)
        elif key not in ("ask", "rows") and isinstance(child, dict | tuple):
            yield from printed_wordings(child, f"{path}{key}.")


def _assemble(name: str, layouts: Mapping[str, Layout], words: Words) -> Form:
    def whole(layout: Layout) -> Layout:
        sections: list[Section] = []
        for section in layout.sections:
            sections += layouts[section.include].sections if section.include else [section]
        return layout.model_copy(update={"sections": tuple(sections)})

    names = filter(None, [layouts[name].cover, name])
    return Form(name=name, layouts=tuple(whole(layouts[n]) for n in names), words=words)


def _misfits(forms: Mapping[str, Form], plan: Plan) -> Iterator[str]:
    kinds = plan.procedure.kinds
    report = forms[kinds[Kind.WARNING].form]
    for kind, rule in kinds.items():
        fields = forms[rule.form].fields
        for key in NEEDED_KEYS.get(kind, ()):
            if key not in fields:
                yield f"{_file(rule.form)}: sections: needs a field with the key {key}"
        if kind is Kind.ALL_CLEAR and "ground" in fields and not fields["ground"].required:
            yield f"{_file(rule.form)}: ground: must be required"
        if kind in REPORTS and rule.form != report.name:
            yield f"procedure.yaml: kinds.{kind}.form: must be {report.name}, as for a warning"
    for name, form in forms.items():
        yield from (f"{_file(name)}: {problem}" for problem in _bad_keys(form, report))


def _bad_keys(form: Form, report: Form) -> Iterator[str]:
    items = [item for section in form.sections for item in section.fields]
    taken = Counter(key for item in items if isinstance(item, Field) for key in _own_keys(item))
    taken.update([*form.list_keys, *(f"{key}.name" for key in form.tables)])
    for key, count in taken.items():
        if count > 1 or key.rpartition(".")[2] in ("not_known", "km_system"):
            yield f"{key}: this key is taken"
    for item in (item for item in items if isinstance(item, Quoted)):
        if item.about not in report.fields:
            yield f"about {item.about}: {_file(report.name)} has no such key"
        elif item.part and report.fields[item.about].type is not Type.MOMENT:
            yield f"about {item.about}: only a moment has a part"


def _own_keys(field: Field) -> list[str]:
    """All km of a form share one km_system."""
    names = field.names[:1] if field.type is Type.KM else field.names
    return [f"{field.list_key}.{name}".lstrip(".") for name in names]
