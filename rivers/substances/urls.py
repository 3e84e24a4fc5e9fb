from django.urls import path

from rivers.substances import views

urlpatterns = [path("substances/", views.substances, name="substances")]
