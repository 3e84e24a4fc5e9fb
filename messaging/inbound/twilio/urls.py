from django.urls import path

from messaging.inbound.twilio import views

ATTEMPT = "<uuid:uuid>/<int:attempt>"

urlpatterns = [
    path("sms/", views.sms, name="twilio-sms"),
    path(f"messages/{ATTEMPT}/", views.message_status, name="twilio-message-status"),
    path(f"calls/{ATTEMPT}/", views.call_status, name="twilio-call-status"),
    path(f"calls/{ATTEMPT}/key/", views.key, name="twilio-key"),
]
