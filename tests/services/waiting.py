import socket
import time

HOST = "127.0.0.1"


def wait_until(condition, what="", *, seconds=60):
    """Return the first true value of condition(). The limit only ends a test that has failed."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"Waited {seconds} s in vain for {what or condition}")
        time.sleep(0.05)
    return result


def free_port():
    with socket.create_server((HOST, 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex((HOST, port)) == 0
