"""A real IMAP server on loopback, with one account."""

import grp
import imaplib
import os
import pwd
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

from tests.services.process import Process
from tests.services.waiting import HOST, free_port

USER, PASSWORD = "replies@alerts.example", 'p@ss "wörd"/1'
PLAIN_USER, PLAIN_PASSWORD = "plain", 'p@ss "word"'

CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = /dev/stderr
protocols = imap
listen = {host}
ssl_cert = <{folder}/certificate.pem
ssl_key = <{folder}/key.pem
disable_plaintext_auth = no
auth_failure_delay = 0
default_login_user = {user}
default_internal_user = {user}
default_internal_group = {group}
first_valid_uid = 1
mail_location = maildir:{folder}/mail
mail_fsync = never
passdb {{
  driver = passwd-file
  args = {folder}/passwords
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
  inet_listener imaps {{
    port = {ssl_port}
  }}
}}
"""


class Dovecot:
    def __init__(self):
        # Not under pytest's folder: Dovecot serves no mail as root, and nobody else may enter it.
        self.folder = Path(tempfile.mkdtemp(prefix="alertplan-imap-"))
        self.port, self.ssl_port = free_port(), free_port()
        self.certificate = self.folder / "certificate.pem"
        account = pwd.getpwnam("nobody") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
        (self.folder / "mail").mkdir()
        os.chown(self.folder / "mail", account.pw_uid, account.pw_gid)
        self.folder.chmod(0o755)
        (self.folder / "passwords").write_text(
            f"{USER}:{{PLAIN}}{PASSWORD}\n{PLAIN_USER}:{{PLAIN}}{PLAIN_PASSWORD}\n"
        )
        (self.folder / "dovecot.conf").write_text(
            CONFIGURATION.format(
                **vars(self),
                host=HOST,
                user=account.pw_name,
                group=grp.getgrgid(account.pw_gid).gr_name,
            )
        )
        request = (
            "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
            f" -subj /CN=imap -addext subjectAltName=IP:{HOST} -keyout key.pem -out certificate.pem"
        )
        subprocess.run(request.split(), cwd=self.folder, check=True, capture_output=True)

    def start(self):
        program = shutil.which("dovecot") or "/usr/sbin/dovecot"
        self._process = Process([program, "-F", "-c", "dovecot.conf"], folder=self.folder)
        self._process.wait_for_log("starting up")

    def stop(self):
        self._process.kill()
        shutil.rmtree(self.folder, ignore_errors=True)

    def url(self, folder, scheme="imap", user=USER, password=PASSWORD):
        port = self.ssl_port if scheme == "imap+ssl" else self.port
        account = f"{quote(user, safe='')}:{quote(password, safe='')}"
        return f"{scheme}://{account}@{HOST}:{port}/{quote(folder)}"

    @contextmanager
    def client(self):
        with imaplib.IMAP4(HOST, self.port, timeout=20) as client:
            client.login(PLAIN_USER, PLAIN_PASSWORD)
            yield client

    def deliver(self, folder, *mails, flags=None):
        with self.client() as client:
            client.create(f'"{folder}"')
            for mail in mails:
                assert client.append(f'"{folder}"', flags, None, mail)[0] == "OK"
