from django.urls import path
from django.views.generic import TemplateView

page = TemplateView.as_view(template_name="base.html")

urlpatterns = [
    path("", page, name="home"),
    path("incidents/", page, name="incidents"),
    path("incidents/<int:pk>/", page, name="incident"),
    path("messages/<int:pk>/", page, name="message"),
    path("c/<slug:token>/", page, name="confirm-by-link"),
]
