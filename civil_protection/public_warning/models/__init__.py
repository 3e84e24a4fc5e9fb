from civil_protection.public_warning.models.foreign import Feed, ForeignWarning, Supersession

__all__ = ["Feed", "ForeignWarning", "Supersession"]
