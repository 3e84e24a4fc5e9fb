from django.urls import path

from messaging.delivery import views

urlpatterns = [
    path("contacts/<int:pk>/test/", views.contact_test, name="test_contact"),
    path("p/<token>/", views.pictures, name="pictures"),
    path("p/<token>/<int:number>.png", views.picture, name="picture"),
]
