from django.urls import path
from rest_framework.routers import SimpleRouter

from messaging.api.attachments import AttachmentViewSet
from messaging.api.forms import FormPdfView, FormPngView, FormTextView, FormTiffView
from messaging.api.incidents import IncidentViewSet
from messaging.api.messages import MessageViewSet

router = SimpleRouter()
router.register("messages", MessageViewSet, basename="message")
router.register("incidents", IncidentViewSet, basename="incident")
router.register("attachments", AttachmentViewSet, basename="attachment")

urlpatterns = [
    *router.urls,
    path("messages/<int:pk>/form.pdf", FormPdfView.as_view(), name="form-pdf"),
    path("messages/<int:pk>/form.tiff", FormTiffView.as_view(), name="form-tiff"),
    path("messages/<int:pk>/form.png", FormPngView.as_view(), name="form-png"),
    path("messages/<int:pk>/form.txt", FormTextView.as_view(), name="form-txt"),
]
