import asyncio
import random
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from spaem_core.server import event_loop
from spaem_core.server.event_loop import BatchingLoop

PATIENCE = 60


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
