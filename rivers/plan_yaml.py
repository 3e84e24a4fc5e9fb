"""Reading one YAML file into plain JSON values, without YAML's surprises."""

import math
from typing import Any

import yaml

MAX_BYTES = 1_000_000
# Anchors let a small file stand for a huge one, so values are counted too.
MAX_VALUES = 200_000
MAX_DEPTH = 30

_TAG = "tag:yaml.org,2002:"


class BadYaml(ValueError):
    """Its text is "key: cause", or "line N: cause" where no key can be named."""


def read_yaml(content: bytes) -> Any:
    """Keys are text and may not repeat. `no`, `1:30` and `2024-01-01` stay as written."""
    if len(content) > MAX_BYTES:
        raise BadYaml(f"(file): is larger than {MAX_BYTES} bytes")
    try:
        root = yaml.compose(content, yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BadYaml(f"line {line}: {error.problem}") from None
    except yaml.YAMLError:
        raise BadYaml("(file): is not UTF-8 text; save it as UTF-8") from None
    except RecursionError:
        raise BadYaml("(file): is nested too deeply") from None
    if root is None:
        raise BadYaml("(file): is empty")
    return _Walk().value(root, ())


class _Walk:
    def __init__(self) -> None:
        self.count = 0

    def value(self, node: yaml.Node, path: tuple[str, ...], depth: int = 0) -> Any:
        self.count += 1
        if self.count > MAX_VALUES or depth > MAX_DEPTH:
            raise BadYaml("(file): holds too many values, or an anchor that contains itself")
        if isinstance(node, yaml.MappingNode):
            return self.mapping(node, path, depth + 1)
        if isinstance(node, yaml.SequenceNode):
            return [self.value(n, (*path, str(i)), depth + 1) for i, n in enumerate(node.value)]
        return _scalar(node.tag.removeprefix(_TAG), node.value)

    def mapping(self, node: yaml.Node, path: tuple[str, ...], depth: int) -> dict[str, Any]:
        values: dict[str, Any] = {}
        written: set[str] = set()
        for key, child in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise BadYaml(f"line {line}: a key must be plain text")
            here = (*path, key.value)
            if key.value in written:
                raise BadYaml(f"{'.'.join(here)}: is given a second time on line {line}")
            written.add(key.value)
            value = self.value(child, here, depth)
            if key.tag != f"{_TAG}merge":
                values[key.value] = value
                continue
            for merged in value if isinstance(value, list) else [value]:
                if not isinstance(merged, dict):
                    raise BadYaml(f"line {line}: << takes a mapping")
                values |= {name: v for name, v in merged.items() if name not in values}
        return values


def _scalar(tag: str, text: str) -> Any:
    if tag == "null":
        return None
    if tag == "bool" and text.lower() in {"true", "false"}:
        return text.lower() == "true"
    if tag not in {"int", "float"}:
        return text
    try:
        number = int(text) if tag == "int" else float(text)
        return number if math.isfinite(number) else text
    except (ValueError, OverflowError):
        return text
