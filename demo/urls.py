from django.urls import include, path

from demo.views import centres, channels, sent

app_name = "demo"

pages = [
    path("", centres.choose, name="centres"),
    path("as/operator/", centres.step_in_as_operator, name="operator"),
    path("as/<slug:plan>/<code>/", centres.step_in, name="step_in"),
    path("sent/", sent.outbox, name="sent"),
    path("sent/<uuid:uuid>/", sent.delivery, name="delivery"),
    path("sent/<uuid:uuid>/form.pdf", sent.form_pdf, name="pdf"),
    path("sent/<uuid:uuid>/fax.tiff", channels.fax, name="fax"),
    path("sent/<uuid:uuid>/fax/<int:number>.png", channels.fax_page, name="fax_page"),
    path("sent/<uuid:uuid>/key/", channels.press_key, name="key"),
    path("sent/<uuid:uuid>/reply/", channels.reply, name="reply"),
]

urlpatterns = [path("demo/", include(pages))]
