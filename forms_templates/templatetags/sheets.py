"""What the templates of a sheet need beyond its attributes."""

import re
from statistics import fmean

from django import template
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from forms_templates.sheets import Entry, Group, Sheet, Words, distinct, one_line

register = template.Library()
register.filter(one_line)

SHORT_BOX_LETTERS = 25


@register.filter
def stacked(words: Words) -> str:
    return "\n".join(distinct(words))


@register.filter
def breakable(text: str) -> str:
    """WeasyPrint needs seconds to find breaks in a word of many lines, so offer it some."""
    return re.sub(r"\S{200,}", lambda word: "\u200b".join(re.findall(".{1,20}", word[0])), text)


@register.filter
def rows(group: Group) -> list[list[Entry]]:
    """The entries as they share rows on paper."""
    found: list[list[Entry]] = []
    for entry in group.entries:
        if entry.beside and found and "text" not in (entry.shape, found[-1][0].shape):
            found[-1].append(entry)
        else:
            found.append([entry])
    return found


@register.filter
def has_short_boxes(entry: Entry) -> bool:
    """Whether they read better side by side than one below the other."""
    return fmean(len(one_line(box.label)) for box in entry.boxes) <= SHORT_BOX_LETTERS


@register.filter
def may_be_long(group: Group) -> bool:
    return any(entry.shape == "text" for entry in group.entries)


@register.filter
def by_language(words: Words, sheet: Sheet) -> SafeString:
    """One span for each different wording, the reader's own language first."""
    reader = (get_language() or "").partition("-")[0]
    pairs = sorted(zip(sheet.languages, words, strict=False), key=lambda pair: pair[0] != reader)
    spans: dict[str, str] = {}
    for language, text in pairs:
        spans.setdefault(text, language)
    return format_html_join(" ", '<span lang="{1}">{0}</span>', spans.items())
