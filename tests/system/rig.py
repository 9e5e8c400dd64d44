from contextlib import contextmanager

from loadcomp.service.client import ask
from loadcomp.service.server import Server


@contextmanager
def echoing(folder):
    """The service's own server. It gives back the list of requests that have reached it."""
    heard = []

    def answer(request):
        heard.append(request["request"])
        return dict(request)

    server = Server(folder, answer)
    try:
        yield heard
    finally:
        server.stop()


def is_echoed(folder):
    return ask(folder, "echo", timeout=10) == {"request": "echo"}
