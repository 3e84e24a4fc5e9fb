from tests.fallback.conftest import new_river  # noqa: F401  (one PDF goes with every mail)
