from django.urls import include, path

from messaging.pages.views import home, incidents, journal, link, message, responsibility

incident_pages = [
    path("", incidents.show_incident, name="incident"),
    path("close/", responsibility.close, name="close"),
    path("stand-down/", responsibility.stand_down, name="stand-down"),
    path("transfer/", responsibility.offer_transfer, name="transfer"),
    path("transfer/answer/", responsibility.answer_transfer, name="answer-transfer"),
    path("transfer/withdraw/", responsibility.withdraw_transfer, name="withdraw-transfer"),
    path("journal/", journal.show_journal, name="journal"),
    path("journal/<int:entry>/correct/", journal.correct_entry, name="correct-entry"),
    path("journal.pdf", journal.print_journal, name="journal-pdf"),
]

message_pages = [
    path("", message.show_message, name="message"),
    path("confirm/", message.confirm, name="confirm"),
    path("telephone/<int:recipient>/", message.record_call, name="record-call"),
    path("form.pdf", message.form_pdf, name="message-pdf"),
    path("form.txt", message.form_text, name="message-text"),
    path("confirmations/<int:confirmation>.pdf", message.confirmation_pdf, name="confirmation-pdf"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("incidents/", incidents.list_incidents, name="incidents"),
    path("incidents/<int:pk>/", include(incident_pages)),
    path("messages/<int:pk>/", include(message_pages)),
    path("attachments/<int:pk>/", message.attachment, name="attachment"),
    path("c/<slug:token>/", link.confirm, name="confirm-by-link"),
    path("c/<slug:token>/form.pdf", link.form_pdf, name="pdf-by-link"),
]
