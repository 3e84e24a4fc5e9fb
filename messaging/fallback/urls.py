from django.urls import include, path

from messaging.fallback.views import start, steps, telephone

paper_pages = [
    path("", steps.head, name="paper"),
    path("form/", steps.content, name="paper-form"),
    path("recipients/", steps.recipients, name="paper-recipients"),
    path("discard/", steps.discard, name="paper-discard"),
    path("scan/<int:number>.jpg", steps.scan, name="paper-scan"),
]

urlpatterns = [
    path("fallback/", start.overview, name="fallback"),
    path("fallback/kit.zip", start.kit, name="fallback-kit"),
    path("fallback/code/", start.renew_code, name="fallback-code"),
    path("fallback/enter/", start.type_in, name="paper-new"),
    path("fallback/enter/mail/<int:pk>/", start.from_mail, name="paper-from-mail"),
    path("fallback/enter/<int:pk>/", include(paper_pages)),
    path("messages/<int:pk>/telephone/", telephone.script, name="telephone-script"),
]
