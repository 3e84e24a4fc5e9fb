from django.apps import AppConfig


class TablesConfig(AppConfig):
    name = "alertplan.tables"
