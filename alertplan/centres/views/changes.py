from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from alertplan.centres import changes
from alertplan.centres.views.access import signed_in


@require_safe
def list_changes(request: HttpRequest) -> HttpResponse:
    newest_first = changes.visible_to(signed_in(request)).reverse()
    page = Paginator(newest_first, 50).get_page(request.GET.get("page"))
    rows = [(change, changes.describe(change)) for change in page]
    return render(request, "centres/changes.html", {"page": page, "rows": rows})
