from django.urls import path, re_path

from messaging.statistics import views

YEAR = "(?P<year>[12][0-9]{3})"
SUFFIX = "(?P<suffix>pdf|xlsx|csv)"

urlpatterns = [
    path("", views.show_year, name="statistics"),
    re_path(rf"^{YEAR}/$", views.show_year, name="statistics"),
    re_path(rf"^{YEAR}/incidents/$", views.list_cases, name="statistics_cases"),
    re_path(rf"^{YEAR}\.{SUFFIX}$", views.download, name="statistics_file"),
    path("incidents/<int:pk>/", views.correct_case, name="statistics_case"),
    path("history/", views.ImportHistory.as_view(), name="import_history"),
]
