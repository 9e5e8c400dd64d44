"""The channel that Windows uses, forced here."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import pytest

from loadcomp.service.client import NoService, ask
from loadcomp.system import channel, loopback
from tests.boats import run
from tests.deck.rig import Deck
from tests.service.rig import Service
from tests.system.rig import echoing, is_echoed
from tests.tui.screen import drive, sees


@pytest.fixture(autouse=True)
def forced(monkeypatch):
    monkeypatch.setenv("LOADCOMP_CHANNEL", "loopback")


def without_the_key(folder):
    return socket.create_connection((loopback.HOST, loopback.read_key(folder / channel.KEY_NAME)[0]), 10)


def all_that_comes(connection):
    heard = b""
    with suppress(ConnectionError):
        while data := connection.recv(1000):
            heard += data
    return heard


def test_status_the_screen_and_the_deck_page_all_reach_the_real_service(tmp_path):
    with Deck(Service(tmp_path)) as deck:
        data = deck.service.data
        assert not (data / channel.SOCKET_NAME).exists()
        assert (data / channel.KEY_NAME).stat().st_mode & 0o777 == 0o660
        entries = {"entries": [{"kind": "load", "target": "crane", "amount": "30 t"}]}
        assert deck.request("/api/entries", deck.pair(), entries)[0] == 200
        assert json.loads(run("status", "--data", data, "--json").stdout)["state"] == "danger"

        async def script(pilot):
            await sees(pilot, "DANGER")
            deck.service.stop()
            await sees(pilot, "NO CONTACT")

        drive(data, script)
        assert not (data / channel.KEY_NAME).exists()


def test_a_client_without_the_key_is_told_nothing_and_changes_nothing(tmp_path):
    with echoing(tmp_path) as heard:
        with without_the_key(tmp_path) as client:
            client.sendall(b'{"request": "undo"}\n' * 10)
            assert all_that_comes(client) == b""
        assert is_echoed(tmp_path)
    assert heard == ["echo"]


def test_a_greeting_cannot_be_used_twice(tmp_path):
    with echoing(tmp_path) as heard:
        key, nonce = loopback.read_key(tmp_path / channel.KEY_NAME)[1], bytes(loopback.SIZE)
        hello = nonce + loopback._proof(key, b"hello", nonce)
        with without_the_key(tmp_path) as first, without_the_key(tmp_path) as second:
            first.sendall(hello)
            proof = loopback._proof(key, b"client", nonce + first.recv(100)[: loopback.SIZE])
            for client, name in ((first, b"first"), (second, b"second")):
                client.sendall(hello * (client is second) + proof + b'{"request": "%s"}\n' % name)
                all_that_comes(client)
    assert heard == ["first"]


def test_another_program_on_a_dead_services_port_is_not_believed_nor_told_the_request(tmp_path):
    def say_ok():
        with other.accept()[0] as connection:
            connection.sendall(b'{"state": "ok"}'.ljust(2 * loopback.SIZE) + b'{"state": "ok"}\n')
            return all_that_comes(connection)

    with socket.create_server((loopback.HOST, 0)) as other, ThreadPoolExecutor() as pool:
        (tmp_path / channel.KEY_NAME).write_bytes(other.getsockname()[1].to_bytes(2) + bytes(loopback.SIZE))
        told = pool.submit(say_ok)
        with pytest.raises(NoService, match="no service answers"):
            ask(tmp_path, "status")
        assert b"status" not in told.result()


def test_connections_that_never_greet_keep_nobody_out_and_are_dropped(tmp_path, monkeypatch):
    monkeypatch.setattr(loopback, "MOST_WAITING", 80)
    with echoing(tmp_path), ExitStack() as stack:
        idle = [stack.enter_context(without_the_key(tmp_path)) for _ in range(200)]
        assert is_echoed(tmp_path)
        assert all_that_comes(idle[0]) == b""
        monkeypatch.setattr(loopback, "GREETING_PATIENCE", 0.0)
        assert all_that_comes(idle[-1]) == b""


@pytest.mark.parametrize("left", [b"", b"\xff" * 5, bytes(34)])
def test_a_key_file_that_was_left_behind_means_no_service_and_is_replaced(tmp_path, left):
    (tmp_path / channel.KEY_NAME).write_bytes(left)
    with pytest.raises(NoService, match="no service answers"):
        ask(tmp_path, "status")
    with echoing(tmp_path):
        assert is_echoed(tmp_path)


@pytest.mark.parametrize("damage", [lambda _: b"", lambda key: key[:9], lambda key: key[:2] + key[:1:-1]])
def test_a_damaged_key_file_is_made_again(tmp_path, damage):
    with Service(tmp_path, in_process=True) as service:
        key = service.data / channel.KEY_NAME
        key.write_bytes(damage(key.read_bytes()))
        assert service.until_state("ok")["alerts"] == []
