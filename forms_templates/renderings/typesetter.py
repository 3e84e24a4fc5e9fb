"""The child process behind pdf.py: HTML in, PDF out, until its input closes. It needs no Django."""

import gc
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import IO

HEADER_BYTES = 4


def write_frame(stream: IO[bytes], payload: bytes) -> None:
    stream.write(len(payload).to_bytes(HEADER_BYTES) + payload)
    stream.flush()


def read_frame(stream: IO[bytes]) -> bytes:
    return _exactly(stream, int.from_bytes(_exactly(stream, HEADER_BYTES)))


def _exactly(stream: IO[bytes], size: int) -> bytes:
    data = stream.read(size)
    if len(data) < size:
        raise EOFError
    return data


@cache
def press() -> Callable[[str], bytes]:
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

    fonts = FontConfiguration()
    style = CSS(string=Path(__file__).with_name("paper.css").read_text("utf-8"))
    no_urls = URLFetcher(allowed_protocols=())

    def typeset(html: str) -> bytes:
        document = HTML(string=html, url_fetcher=no_urls)
        return bytes(document.write_pdf(stylesheets=[style], font_config=fonts))

    return typeset


def _answer(html: str) -> bytes:
    """The PDF, or the reason why there is none."""
    try:
        return press()(html)
    except Exception as error:
        return f"{type(error).__name__}: {error}".encode(errors="replace")


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when this ends
    # Whatever a library prints must not get between the frames.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    _answer("<p>Loads the <b>fonts</b>.")
    # Laying out makes many objects and frees few. They are collected once the answer has gone.
    gc.freeze()
    gc.disable()
    with suppress(EOFError, BrokenPipeError):
        while True:
            write_frame(answers, _answer(read_frame(sys.stdin.buffer).decode()))
            gc.collect()


if __name__ == "__main__":
    main()
