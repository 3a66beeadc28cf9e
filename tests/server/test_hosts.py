"""Which names are let in: by the gate, and by Streamlit with the flags that it is given."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from streamlit.testing.v1.util import patch_config_options
from streamlit.web.server.starlette.starlette_websocket import is_host_allowed

from spaem_core import InputError
from spaem_core.server import hosts
from spaem_core.server.gate import Gate
from spaem_core.server.launch import streamlit_flags


def passes_gate(address, kind, **headers):
    """Whether the request reaches the app, and what the gate said instead."""
    reached, said = [], []

    async def app(scope, receive, send):
        reached.append(scope)

    async def send(message):
        said.append(message.get("body", b""))

    raw = [(name.encode(), value.encode()) for name, value in headers.items()]
    scope = {"type": kind, "method": "GET", "path": "/_stcore/stream", "headers": raw}
    with ThreadPoolExecutor() as pool:  # Playwright may be running an event loop on this thread
        pool.submit(asyncio.run, Gate(app, hosts.allowed_names(address))(scope, None, send)).result()
    return bool(reached), b"".join(said).decode()


@pytest.mark.parametrize(
    ("address", "given", "host", "allowed"),
    [
        ("localhost", "", "localhost:8501", True),
        ("localhost", "", "127.0.0.1:8501", True),
        ("::1", "", "[::1]:8501", True),
        ("127.0.0.2", "", "127.0.0.2:8501", True),
        ("127.0.0.2", "", "spaem.test", False),
        ("localhost", "", "spaem.test", False),
        ("localhost", "", "localhost.spaem.test", False),
        ("localhost", "", "", False),
        ("localhost", "", "[", False),
        ("localhost", "a.test, spaem.test", "SPAEM.test.:443", True),
        ("localhost", "https://Spaem.test:8443/app/", "spaem.test", True),
        ("localhost", "spaem.test", "notspaem.test", False),
        ("localhost", "*.uni.test", "spaem.uni.test", True),
        ("localhost", "*.uni.test", "otheruni.test", False),
        ("localhost", "bücher.test", "xn--bcher-kva.test", True),
        ("localhost", "2001:db8::7", "[2001:db8::7]:80", True),
        ("localhost", "*", "spaem.test", True),
        ("0.0.0.0", "", "spaem.test", True),
    ],
)
def test_the_gate_and_streamlit_agree_on_a_name(address, given, host, allowed, monkeypatch):
    monkeypatch.setenv(hosts.VARIABLE, given)
    reached, said = passes_gate(address, "http", host=host)
    assert reached == allowed != ("--allow-host" in said)
    assert passes_gate(address, "websocket", host=host, origin=f"http://{host}")[0] == allowed
    flags = [flag.split("=") for flag in streamlit_flags(address, 1)]
    with patch_config_options(
        {"server.allowedHosts": [name for key, name in flags if "allowedHosts" in key]}
    ):
        assert is_host_allowed(host) == allowed


@pytest.mark.parametrize("address", ["localhost", "0.0.0.0"])
def test_another_sites_page_cannot_connect(address):
    assert not passes_gate(address, "websocket", host="localhost:8501", origin="http://other.test")[0]


@pytest.mark.parametrize("given", ["two words", "http://", "<b>", "sp*em.test"])
def test_a_name_that_cannot_be_one_is_refused(given, monkeypatch):
    monkeypatch.setenv(hosts.VARIABLE, given)
    with pytest.raises(InputError, match="Give a host name"):
        hosts.allowed_names("localhost")
