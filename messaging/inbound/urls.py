from django.urls import URLPattern, URLResolver, path

from messaging.inbound import views

urlpatterns: list[URLPattern | URLResolver] = [
    path("review/", views.review_list, name="review"),
    path("review/done/", views.review_list, {"is_done": True}, name="review-done"),
    path("review/<int:pk>/", views.item, name="review-item"),
    path("review/<int:pk>/dismiss/", views.dismiss, name="review-dismiss"),
    path("review/<int:pk>/original/", views.original, name="review-original"),
]
