"""A sheet as part of a page, which must link forms_templates/sheet.css."""

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from forms_templates.sheets import Sheet


def render_fragment(sheet: Sheet) -> SafeString:
    return render_to_string("forms_templates/fragment.html", {"sheet": sheet})
