from django.apps import AppConfig


class InboundConfig(AppConfig):
    name = "messaging.inbound"

    def ready(self) -> None:
        from anymail import signals

        from messaging.inbound import providers

        signals.tracking.connect(providers.track)
        signals.inbound.connect(providers.take_in)
