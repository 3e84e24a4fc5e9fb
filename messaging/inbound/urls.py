from django.conf import settings
from django.urls import URLPattern, URLResolver, include, path

from messaging.inbound import views

urlpatterns: list[URLPattern | URLResolver] = [
    path("review/", views.review_list, name="review"),
    path("review/done/", views.review_list, {"is_done": True}, name="review-done"),
    path("review/<int:pk>/", views.item, name="review-item"),
    path("review/<int:pk>/dismiss/", views.dismiss, name="review-dismiss"),
    path("review/<int:pk>/original/", views.original, name="review-original"),
]
# Without a secret, Anymail would take anybody's word.
if settings.ANYMAIL.get("WEBHOOK_SECRET"):
    urlpatterns.append(path("anymail/", include("anymail.urls")))
