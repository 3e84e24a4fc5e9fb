from django.urls import path

from messaging.filing.views import reviewing, saving, starting, writing

urlpatterns = [
    path("file/", starting.new, name="file"),
    path("incidents/<int:pk>/file/<slug:kind>/", starting.later, name="continue"),
    path("file/save/", saving.save, name="draft-save"),
    path("file/<uuid:uuid>/", starting.resume, name="draft"),
    path("file/<uuid:uuid>/place/", writing.place, name="draft-place"),
    path("file/<uuid:uuid>/details/", writing.details, name="draft-details"),
    path("file/<uuid:uuid>/review/", reviewing.review, name="draft-review"),
    path("file/<uuid:uuid>/form.pdf", reviewing.preview, name="draft-pdf"),
    path("file/<uuid:uuid>/discard/", reviewing.discard, name="draft-discard"),
    path("file/<uuid:uuid>/restore/", reviewing.restore, name="draft-restore"),
]
