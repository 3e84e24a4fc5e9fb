from django.apps import AppConfig


class MessagingConfig(AppConfig):
    name = "messaging"

    def ready(self) -> None:
        from alertplan.background.signals import worker_started

        worker_started.connect(_warm_up)


def _warm_up(**signal: object) -> None:
    from forms_templates.renderings import pdf

    pdf.warm_up()
