from django.urls import path

from messaging.directory import views

urlpatterns = [
    path("annex.pdf", views.annex, name="address_annex"),
    path("check/", views.check, name="contact_check"),
    path("check/<slug:token>/", views.answer, name="contact_check_answer"),
    path("import/", views.ImportContacts.as_view(), name="import_contacts"),
]
