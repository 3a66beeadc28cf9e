import asyncio
import random
import select
import selectors
import socket
import struct
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from spaem_core.server import event_loop
from spaem_core.server.event_loop import BatchingLoop, ChunkedSelector

PATIENCE = 60
NO_LINGER = struct.pack("hh" if sys.platform == "win32" else "ii", 1, 0)  # closing then resets


def run(main):
    def in_own_loop():
        with asyncio.Runner(loop_factory=BatchingLoop) as runner:
            return runner.run(asyncio.wait_for(main(), PATIENCE))

    with ThreadPoolExecutor(1) as thread:  # after a browser test, this one runs Playwright's loop
        return thread.submit(in_own_loop).result()


def received(messages, *, closes=True):
    """What a plain socket gets from a server that, like Streamlit, yields after each message."""

    async def send(reader, writer):
        for message in messages:
            writer.write(message)
            await asyncio.sleep(0)
        if not closes:
            await reader.read()
        writer.close()

    def read(address):
        with socket.create_connection(address, PATIENCE) as client, client.makefile("rb") as file:
            return file.read(-1 if closes else sum(map(len, messages)))

    async def main():
        async with await asyncio.start_server(send, "127.0.0.1", 0) as server:
            return await asyncio.to_thread(read, server.sockets[0].getsockname())

    return run(main)


@pytest.mark.parametrize("closes", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_every_byte_arrives_in_order(seed, closes):
    rng = random.Random(seed)
    messages = [rng.randbytes(rng.choice([0, 1, 300, 30_000, 500_000])) for _ in range(60)] + [b"end"]
    assert received(messages, closes=closes) == b"".join(messages)


def test_many_messages_take_one_write(monkeypatch):
    writes, send = [], socket.socket.send
    monkeypatch.setattr(event_loop, "TICK_SECONDS", PATIENCE)
    monkeypatch.setattr(
        socket.socket, "send", lambda self, data: writes.append(bytes(data)) or send(self, data)
    )
    monkeypatch.setattr(BatchingLoop, "_write_to_self", asyncio.SelectorEventLoop._write_to_self)
    received([b"message"] * 90)
    assert [data for data in writes if b"message" in data] == [b"message" * 90]


def test_no_call_from_another_thread_is_left_waiting():
    def call_and_wait(loop, seed):
        rng = random.Random(seed)
        for _ in range(40):
            time.sleep(rng.choice([0, 1, 2]) * event_loop.TICK_SECONDS)
            loop.call_soon_threadsafe((was_run := threading.Event()).set)
            if not was_run.wait(PATIENCE / 2):
                return False
        return True

    async def main():
        return await asyncio.to_thread(call_and_wait, asyncio.get_running_loop(), 0)

    assert run(main)


def test_a_loop_that_always_has_more_to_do_still_serves_its_sockets():
    async def main():
        ours, theirs = socket.socketpair()
        with ours, theirs:
            ours.setblocking(False)
            heard = asyncio.ensure_future(asyncio.get_running_loop().sock_recv(ours, 5))
            await asyncio.sleep(0)
            theirs.send(b"hello")
            while not heard.done():
                await asyncio.sleep(0)
            return heard.result()

    assert run(main) == b"hello"


def test_browsers_that_give_up_while_connecting_do_not_stop_the_listening():
    def greet(reader, writer):
        writer.write(b"hello")
        writer.close()

    def visit(address):
        with socket.create_connection(address, PATIENCE) as client:
            return client.recv(5)

    async def main():
        async with await asyncio.start_server(greet, "127.0.0.1", 0) as server:
            address = server.sockets[0].getsockname()
            for _ in range(5):  # each is reset before the loop can accept it
                with socket.create_connection(address, PATIENCE) as client:
                    client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, NO_LINGER)
            return await asyncio.to_thread(visit, address)

    assert run(main) == b"hello"


def test_more_sockets_than_one_select_takes_are_all_watched(monkeypatch):
    def limited(*arguments, real=select.select):
        assert max(map(len, arguments[:3])) <= 4
        return real(*arguments)

    monkeypatch.setattr(event_loop, "MOST_SELECTED", 4)
    monkeypatch.setattr(select, "select", limited)
    with ChunkedSelector() as selector, ExitStack() as stack:
        monkeypatch.setattr(selector, "_select", limited)
        pairs = [[stack.enter_context(end) for end in socket.socketpair()] for _ in range(11)]
        for number, (ours, _) in enumerate(pairs):
            selector.register(ours, selectors.EVENT_READ, number)
        assert selector.select(0.01) == []
        selector.modify(pairs[5][0], selectors.EVENT_READ | selectors.EVENT_WRITE, 5)
        for ours, theirs in pairs[0], pairs[10]:
            theirs.send(b"hello")
            ours.recv(1)  # so it has arrived
        ready = {key.data: events for key, events in selector.select()}
    assert ready == {0: selectors.EVENT_READ, 5: selectors.EVENT_WRITE, 10: selectors.EVENT_READ}
