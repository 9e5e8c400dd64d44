"""The local channel as a loopback port. Anyone can reach that, so each end proves that it has read the key file.

    client    its nonce, and a proof of it
    service   its nonce, and a proof of both
    client    another proof of both; then the request

The first proof marks one of her users at once, so that a crowd of strangers cannot push them out. The key is
new at each start, so the file of a killed service opens nothing.
"""

import hmac
import secrets
import selectors
import socket
import sys
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from loadcomp.system import access, files

HOST = "127.0.0.1"
SIZE = 32  # of the key, a nonce or a proof
MOST_WAITING = 256  # Windows can watch only 512 sockets at once
GREETING_PATIENCE = 5.0
# An open loopback port answers at once, and Windows takes two seconds to say that one is shut.
_CONNECT_PATIENCE = 0.5
_TRIES = 3


def _proof(key: bytes, purpose: bytes, nonces: bytes) -> bytes:
    return hmac.digest(key, purpose + nonces, "sha256")


def read_key(path: Path) -> tuple[int, bytes]:
    """The port and the key."""
    data = path.read_bytes()
    if len(data) != 2 + SIZE:
        raise ConnectionRefusedError("the key file is damaged")
    return int.from_bytes(data[:2]), data[2:]


def connect(path: Path, timeout: float) -> socket.socket:
    port, key = read_key(path)
    for _ in range(_TRIES - 1):
        with suppress(ConnectionResetError, ConnectionAbortedError, BrokenPipeError):  # lost in a crowd
            return _greet(port, key, timeout)
    return _greet(port, key, timeout)


def _greet(port: int, key: bytes, timeout: float) -> socket.socket:
    ours = secrets.token_bytes(SIZE)
    hello, deadline = ours + _proof(key, b"hello", ours), time.monotonic() + min(timeout, GREETING_PATIENCE)
    with ExitStack() as on_failure:
        connection = on_failure.enter_context(socket.socket())
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.settimeout(_CONNECT_PATIENCE)
        try:
            connection.connect((HOST, port))
        except TimeoutError:
            raise ConnectionRefusedError("nothing listens on the port") from None
        connection.sendall(hello)
        heard = b""
        while len(heard) < 2 * SIZE:
            connection.settimeout(max(deadline - time.monotonic(), 0.001))
            heard += _receive(connection, 2 * SIZE - len(heard))
        nonces = ours + heard[:SIZE]
        if not hmac.compare_digest(heard[SIZE:], _proof(key, b"service", nonces)):
            raise ConnectionRefusedError("another program has the port")
        connection.settimeout(timeout)
        connection.sendall(_proof(key, b"client", nonces))
        on_failure.pop_all()
    return connection


def _receive(connection: socket.socket, most: int) -> bytes:
    if data := connection.recv(most):
        return data
    raise ConnectionResetError("the other end has gone")


@dataclass
class _Greeting:
    began: float
    heard: bytes = b""
    last_proof: bytes = b""  # what is awaited, once the first proof has been right


class Listener:
    """Greetings take no thread, and none of the places that the service has for requests."""

    def __init__(self, path: Path, folder: Path) -> None:
        self._path, self._key = path, secrets.token_bytes(SIZE)
        self._waiting: dict[socket.socket, _Greeting] = {}
        with ExitStack() as on_failure:
            self._socket = on_failure.enter_context(socket.socket())
            if sys.platform == "win32":  # or another program could bind the same port
                self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
            self._socket.bind((HOST, 0))
            self._socket.listen(socket.SOMAXCONN)
            self._socket.setblocking(False)
            self._selector = on_failure.enter_context(selectors.DefaultSelector())
            self._selector.register(self._socket, selectors.EVENT_READ, self._socket)
            self._written: bytes = self._socket.getsockname()[1].to_bytes(2) + self._key
            access.write_secret(path, self._written, folder)
            on_failure.pop_all()

    def can_be_found(self) -> bool:
        try:
            return self._path.read_bytes() == self._written
        except OSError as error:  # a virus scanner may hold it for a moment
            return not isinstance(error, FileNotFoundError)

    def accept(self, timeout: float) -> list[socket.socket]:
        ready = [key.data for key, _ in self._selector.select(timeout)]
        proven = [each for each in ready if each in self._waiting and self._hear(each)]
        overdue = time.monotonic() - GREETING_PATIENCE
        for connection in [each for each, greeting in self._waiting.items() if greeting.began < overdue]:
            self._release(connection).close()
        if self._socket in ready:
            try:
                self._admit()
            except OSError:
                if not proven:
                    raise
        return proven

    def close(self) -> None:
        with suppress(OSError):  # the disk may have turned read-only
            files.remove(self._path)
        for connection in list(self._waiting):
            self._release(connection).close()
        self._selector.close()
        self._socket.close()

    def _admit(self) -> None:
        """A few at a time, so that each is listened to before newer ones can push it out."""
        with suppress(BlockingIOError, ConnectionError):
            for _ in range(MOST_WAITING // 8):
                connection = self._socket.accept()[0]
                if len(self._waiting) >= MOST_WAITING:
                    oldest = min(self._waiting, key=lambda each: bool(self._waiting[each].last_proof))
                    self._release(oldest).close()
                connection.setblocking(False)
                self._selector.register(connection, selectors.EVENT_READ, connection)
                self._waiting[connection] = _Greeting(time.monotonic())

    def _hear(self, connection: socket.socket) -> bool:
        """Whether it is now proven. Nothing is read beyond the greeting."""
        greeting = self._waiting[connection]
        wanted = SIZE if greeting.last_proof else 2 * SIZE
        try:
            greeting.heard += _receive(connection, wanted - len(greeting.heard))
            if len(greeting.heard) < wanted:
                return False
            theirs, proof, greeting.heard = greeting.heard[:-SIZE], greeting.heard[-SIZE:], b""
            if not hmac.compare_digest(proof, greeting.last_proof or _proof(self._key, b"hello", theirs)):
                raise ConnectionRefusedError
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if greeting.last_proof:
                self._release(connection)
                return True
            ours = secrets.token_bytes(SIZE)
            connection.sendall(ours + _proof(self._key, b"service", theirs + ours))
            greeting.last_proof = _proof(self._key, b"client", theirs + ours)
        except BlockingIOError:
            pass
        except OSError:
            self._release(connection).close()
        return False

    def _release(self, connection: socket.socket) -> socket.socket:
        self._selector.unregister(connection)
        del self._waiting[connection]
        return connection
