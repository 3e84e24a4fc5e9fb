from django.apps import AppConfig


class SubstancesConfig(AppConfig):
    name = "rivers.substances"
