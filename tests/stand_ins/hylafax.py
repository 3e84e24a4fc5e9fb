"""Debian's HylaFAX server on loopback. Only `faxsend`, which works the modem, is stood in for."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.services.process import Process
from tests.services.waiting import HOST, free_port, is_listening, wait_until

# scripts/install unpacks it here, since installing it would bring in a mail server.
UNPACKED = Path(sys.prefix, "hylafax")
CAN_RUN = UNPACKED.exists() and shutil.which("sendfax") and os.geteuid() == 0
MODEM = "line"

# faxsend(8): it gets the job's file last, writes the status into it, and ends with 0 to be tried
# again, 1 for a failure, or 2 when the fax is through.
FAXSEND = r"""#!/bin/sh
for job; do :; done
trouble=$(cat tmp/trouble 2>/dev/null)
if [ -n "$trouble" ]; then
  rm tmp/trouble
  printf 'status:%s\nreturned:1\n' "$trouble" >>"$job"
  exit 1
fi
number=$(sed -n 's/^number://p' "$job")
cp "$(sed -n 's/^fax:[0-9]*:[^:]*://p' "$job" | head -1)" "tmp/received${number}_$(basename "$job")"
printf 'status:\nreturned:2\n' >>"$job"
exit 2
"""
CONFIG = """\
CountryCode: 44
AreaCode: 20
LongDistancePrefix: 0
InternationalPrefix: 00
SendFaxCmd: bin/faxsend
NotifyCmd: /bin/true
UUCPLockDir: {spool}/tmp
"""
SETUP = """\
SBIN={spool}/sbin
TIFFBIN=/usr/bin
CAT=cat
CP=cp
ECHO=echo
MV=mv
RM=rm
SED=sed
"""


class Hylafax:
    def __init__(self, spool):
        self.spool, self.port = spool, free_port()
        self.address = f"{HOST}:{self.port}"
        self._processes = []

    def start(self):
        spool = self.spool
        shutil.copytree(UNPACKED / "var/spool/hylafax", spool, dirs_exist_ok=True)
        shutil.copytree(UNPACKED / "usr/lib/hylafax/bin", spool / "sbin")
        (spool / "etc/config").write_text(CONFIG.format(spool=spool))
        (spool / "etc/setup.cache").write_text(SETUP.format(spool=spool))
        (spool / "bin/faxsend").write_text(FAXSEND)
        (spool / "bin/faxsend").chmod(0o755)
        self.admit(f"{HOST}\nlocalhost\n")
        os.mkfifo(spool / "FIFO")
        for path in [spool, *spool.rglob("*")]:
            shutil.chown(path, "uucp", "uucp")
        self._run("faxq", "-D")
        self._run("hfaxd", "-d", "-l", HOST, "-i", self.port).wait_for(
            lambda: is_listening(self.port), "hfaxd listens"
        )
        wait_until(lambda: "Running" in self._faxstat(), "the scheduler")

    def stop(self):
        while self._processes:
            self._processes.pop().kill()

    def admit(self, hosts):
        (self.spool / "etc/hosts.hfaxd").write_text(hosts)
        (self.spool / "etc/hosts.hfaxd").chmod(0o600)

    def plug_in_modem(self):
        subprocess.run([self.spool / "sbin/faxmodem", "-q", self.spool, MODEM], check=True)

    def fail_next(self, status):
        (self.spool / "tmp/trouble").write_text(status)
        shutil.chown(self.spool / "tmp/trouble", "uucp")

    def finish_jobs(self):
        def have_ended():
            # Not just an empty queue: faxq moves a job out of it before it writes how it ended.
            states = re.findall(r"^\d+ +\d+ (\S) ", self._faxstat("-s", "-d"), re.MULTILINE)
            # Now and then faxq leaves a job waiting until it next hears that a modem is ready.
            if "W" in states:
                self.plug_in_modem()
            return set(states) <= {"D", "F"} and len(states) == len(list(self.spool.glob("*q/q*")))

        wait_until(have_ended, "the end of every job")

    def received_by(self, number):
        return [path.read_bytes() for path in sorted(self.spool.glob(f"tmp/received{number}_*"))]

    def _faxstat(self, *options):
        return subprocess.run(
            ["faxstat", "-h", self.address, *options], capture_output=True, text=True
        ).stdout

    def _run(self, program, *options):
        command = [UNPACKED / "usr/sbin" / program, "-q", self.spool, *options]
        self._processes.append(Process(command, folder=self.spool))
        return self._processes[-1]


@contextmanager
def running_hylafax():
    with tempfile.TemporaryDirectory(prefix="alertplan-hylafax-") as folder:  # uucp must reach it
        server = Hylafax(Path(folder))
        try:
            server.start()
            yield server
        finally:
            server.stop()
