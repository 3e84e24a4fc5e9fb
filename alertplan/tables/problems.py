"""Collecting what is wrong with a file's rows, so that one refusal names them all."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

MAX_NAMED = 1000


class Problem(NamedTuple):
    line: int
    cause: str
    column: str = ""
    sheet: str = ""

    def __str__(self) -> str:
        where = [self.sheet, _("Line %d") % self.line, self.column]
        return f"{', '.join(filter(None, where))}: {self.cause}"


class BadRows(ValidationError):
    def __init__(self, problems: list[Problem], count: int) -> None:
        lines = [str(problem) for problem in problems]
        if more := count - len(problems):
            lines.append(ngettext("And %d more problem.", "And %d more problems.", more) % more)
        super().__init__(lines)
        self.problems = problems


class Problems:
    def __init__(self) -> None:
        self.named: list[Problem] = []
        self.count = 0

    def __bool__(self) -> bool:
        return bool(self.count)

    def add(self, problem: Problem) -> None:
        self.count += 1
        if self.count <= MAX_NAMED:
            self.named.append(problem)

    def refuse_if_any(self) -> None:
        if self:
            raise BadRows(self.named, self.count)
