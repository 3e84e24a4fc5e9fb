"""The plans' pages list their rules by id. Each needs a test that carries the id."""

import ast
import re
from pathlib import Path

TESTS = Path(__file__).parent
DOCS = TESTS.parent / "docs"


def listed():
    pages = (page.read_text() for page in DOCS.rglob("*.md"))
    return {rule for page in pages for rule in re.findall(r"^\| ([A-Z]{2}\d+) \|", page, re.M)}


def marked():
    calls = (
        node
        for file in TESTS.rglob("test_*.py")
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "pytest.mark.rule"
    )
    return {arg.value for call in calls for arg in call.args if isinstance(arg, ast.Constant)}


def test_every_listed_rule_has_a_test():
    assert {"RH6", "EL8", "DA6"} <= listed()
    assert listed() - marked() == set()


def test_every_tested_rule_is_listed():
    assert marked() - listed() == set()
