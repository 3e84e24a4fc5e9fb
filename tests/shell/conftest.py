from tests.centres.cast import cast  # noqa: F401
