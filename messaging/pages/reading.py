from typing import Any

from django.http import HttpRequest

from alertplan.centres.models import Centre
from forms_templates.languages import FormLanguage, translate_sheet
from forms_templates.renderings.html import render_fragment
from messaging.models import Message


def form_to_read(request: HttpRequest, message: Message, reader: Centre) -> dict[str, Any]:
    """A message's form in the reader's language, and the switch for that."""
    version = message.plan_version
    language = FormLanguage.of(request, version.plan, reader)
    sheet = translate_sheet(message.document.sheet, version, message.kind, language.code)
    return {"sheet": render_fragment(sheet), "form_language": language}
