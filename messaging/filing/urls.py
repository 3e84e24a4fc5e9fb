from django.urls import path
from django.views.generic import TemplateView

page = TemplateView.as_view(template_name="base.html")

urlpatterns = [
    path("file/", page, name="file"),
    path("incidents/<int:pk>/file/<slug:kind>/", page, name="continue"),
    path("file/<uuid:uuid>/", page, name="draft"),
]
