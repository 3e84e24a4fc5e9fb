import os
import tempfile

os.environ.setdefault("ALERTPLAN_DATA", tempfile.mkdtemp(prefix="alertplan-tests-"))

from alertplan.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
