"""The base of the import pages: choose a file, see what it would do, then import it."""

import io
from collections.abc import Callable
from datetime import timedelta
from typing import IO, Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views import View

from alertplan.centres.views.access import signed_in
from alertplan.tables.grids import MEGABYTE
from alertplan.tables.models import Upload
from alertplan.tables.outcomes import Outcome

MAX_UPLOAD_BYTES = 10 * MEGABYTE
KEPT_FOR = timedelta(days=1)


class UploadForm(forms.Form):
    """A subclass may add options, whose cleaned values must suit JSON."""

    file = forms.FileField(
        label=_("File"),
        max_length=255,
        help_text=_("CSV or XLSX, up to 10 MB. You see what it holds before anything is stored."),
    )

    def clean_file(self) -> "UploadedFile[bytes]":
        file: UploadedFile[bytes] = self.cleaned_data["file"]
        if (file.size or 0) > MAX_UPLOAD_BYTES:
            raise ValidationError(
                _("This is more than 10 MB. Split it, or have the operator import it by command."),
                code="too_large",
            )
        return file


class ImportPage(View):
    """A subclass writes `load`, and a template that extends tables/import.html."""

    template_name: str
    form_class: type[UploadForm] = UploadForm
    done_url: str  # a URL or its name

    def load(self, file: IO[bytes], **options: Any) -> Outcome:
        """Call the import's own function, which checks the permission.

        `options` has the file's `name`, `dry_run`, and the further fields of the form.
        """
        raise NotImplementedError

    def form(self, *args: Any, **kwargs: Any) -> UploadForm:
        return self.form_class(*args, **kwargs)

    def context(self) -> dict[str, Any]:
        """More for the template."""
        return {}

    def get(self, request: HttpRequest, **route: Any) -> HttpResponse:
        return self._page(form=self.form())

    def post(self, request: HttpRequest, **route: Any) -> HttpResponse:
        if "upload" in request.POST:
            return self._resume(request.POST["upload"], self._import)
        if "check" in request.POST:
            return self._resume(request.POST["check"], self.preview)
        form = self.form(request.POST, request.FILES)
        if not form.is_valid():
            return self._page(form=form)
        options = dict(form.cleaned_data)
        file = options.pop("file")
        upload = Upload(
            person=signed_in(request),
            page=request.path,
            name=file.name,
            content=file.read(),
            options=options,
            uploaded_at=timezone.now(),
        )
        return self.preview(upload)

    def preview(self, upload: Upload) -> HttpResponse:
        try:
            outcome = self.run(upload, dry_run=True)
        except ValidationError as refusal:
            return self._refused(upload, refusal)
        self.keep(upload)
        return self._page(upload=upload, outcome=outcome)

    def keep(self, upload: Upload) -> None:
        Upload.objects.filter(uploaded_at__lt=timezone.now() - KEPT_FOR).delete()
        upload.save()

    def run(self, upload: Upload, *, dry_run: bool) -> Outcome:
        file = io.BytesIO(upload.content)
        return self.load(file, name=upload.name, dry_run=dry_run, **upload.options)

    def _resume(self, key: str, step: Callable[[Upload], HttpResponse]) -> HttpResponse:
        own = Upload.objects.filter(person=signed_in(self.request), page=self.request.path)
        try:
            upload = own.get(pk=key)
        except (Upload.DoesNotExist, ValidationError):
            gone = _("That file has been imported already, or its preview is too old.")
            messages.warning(self.request, gone)
            return redirect(self.request.path)
        return step(upload)

    def _import(self, upload: Upload) -> HttpResponse:
        try:
            outcome = self.run(upload, dry_run=False)
        except ValidationError as refusal:
            return self._refused(upload, refusal)
        upload.delete()
        done = _("%(file)s is imported. %(result)s")
        messages.success(self.request, done % {"file": upload, "result": outcome.as_lines()[0]})
        return redirect(self.done_url)

    def _refused(self, upload: Upload, refusal: ValidationError) -> HttpResponse:
        form = self.form(initial=upload.options)
        return self._page(form=form, upload=upload, refusal=refusal.messages)

    def _page(self, **context: Any) -> HttpResponse:
        return render(self.request, self.template_name, self.context() | context)
