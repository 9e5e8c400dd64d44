"""Who may ask. Every request passes here, and every refusal leaves here as JSON."""

import logging
import socket
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler

from loadcomp.basics.errors import LoadcompError
from loadcomp.basics.text import capitalised
from loadcomp.deck import devices
from loadcomp.deck.connections import Connections
from loadcomp.deck.devices import Device
from loadcomp.deck.pacing import RateLimit
from loadcomp.service.client import NoService, NoWatch

DEVICE = web.RequestKey("device", Device)

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "Server": "loadcomp",
}
_REFUSAL_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "1"}}

_log = logging.getLogger(__name__)


class Guard:
    """There are no cookies, so another site's page has no token to send. It is refused by its origin as well."""

    def __init__(self, folder: Path, host: str, connections: Connections) -> None:
        self._folder, self._connections = folder, connections
        computer = socket.gethostname().lower()
        self._names = {host, "localhost", computer, f"{computer}.local"}
        self._strangers, self._paired = RateLimit(20, burst=200), RateLimit(200, burst=400)

    @web.middleware
    async def check(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            response = await self._admit(request, handler)
        except web.HTTPException as refusal:
            response = _error(refusal.status, refusal.reason)
        except NoWatch as no_watch:
            response = _error(503, f"{no_watch.status['alerts'][0]['text']}.", no_watch=True)
        except NoService:  # its own message names a path on this computer
            response = _error(503, "The service does not answer. Look in the wheelhouse.")
        except LoadcompError as error:
            response = _error(400, capitalised(error))
        except Exception:
            _log.exception("a request to the deck page failed")
            response = _error(500, "The deck page failed. Look in the wheelhouse.")
        response.headers.update(_HEADERS)
        return response

    async def _admit(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        device = devices.find(self._folder, token.strip()) if scheme.lower() == "bearer" else None
        if device is None:
            self._strangers.spend(request.remote or "")
        self._refuse_other_sites(request)
        if not request.path.startswith("/api/"):
            return await handler(request)
        if device is None:
            raise web.HTTPUnauthorized(
                reason="This device is not paired. In the wheelhouse, run: loadcomp pair"
            )
        self._paired.spend(device.name)
        request[DEVICE] = device
        with self._connections.in_use(request):
            return await handler(request)

    def _refuse_other_sites(self, request: web.Request) -> None:
        host = request.headers.get("Host", "").lower()
        if not self._is_ours(host):
            raise web.HTTPForbidden(
                reason="That name is not this computer's. Use the link from: loadcomp pair"
            )
        if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}":
            raise web.HTTPForbidden(reason="Other sites' pages may not use this.")

    def _is_ours(self, host: str) -> bool:
        """Another site can point a name of its own at this computer, but cannot own a bare address."""
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
        with suppress(ValueError):
            return bool(ip_address(name))
        return name in self._names


def _error(status: int, text: str, **more: object) -> web.Response:
    return web.json_response({"error": text, **more}, status=status, headers=_REFUSAL_HEADERS.get(status))
