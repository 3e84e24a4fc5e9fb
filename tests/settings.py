"""The product's settings, cut off from the shell's. Only DATABASE_URL gets through."""

import atexit
import os
import shutil
import tempfile

for name in list(os.environ):
    if name.startswith(("ALERTPLAN_", "ANYMAIL_")) or name in ("EMAIL_URL", "REDIS_URL"):
        del os.environ[name]

os.environ["ALERTPLAN_DATA"] = tempfile.mkdtemp(prefix="alertplan-tests-")
atexit.register(shutil.rmtree, os.environ["ALERTPLAN_DATA"], ignore_errors=True)

from alertplan.settings import *  # noqa: E402, F403
from alertplan.settings import DATA_DIR, DATABASES, INSTALLED_APPS  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, not memory, so that threads can race as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "PRAGMA synchronous=OFF;"

INSTALLED_APPS.append("demo")  # its tables and templates; its pages need DEMO
EMAIL_IS_SET_UP = True  # Django's test set-up provides mail.outbox
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
LOCALE_PATHS = []  # so tests read English; the fixture `catalogues` brings them back
