from django.urls import include, path

from messaging.lists import views

of_one = [
    path("", views.show_list, name="distribution_of"),
    path("add/", views.add_service, name="add_service"),
    path("change/", views.change_service, name="change_service"),
    path("on/", views.switch_service, {"on": True}, name="switch_service_on"),
    path("off/", views.switch_service, {"on": False}, name="switch_service_off"),
]

urlpatterns = [
    path("", views.own_list, name="distribution"),
    path("<slug:plan>/<code>/", include(of_one)),
]
