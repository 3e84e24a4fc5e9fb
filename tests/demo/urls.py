"""The URL table as `alertplan demo` has it."""

from django.urls import include, path

from alertplan import urls

urlpatterns = [*urls.urlpatterns, path("", include("demo.urls"))]
