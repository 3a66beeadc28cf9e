"""Starting the dashboard's server."""

import errno
import ipaddress
import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Callable, Sequence

import psutil
from starlette.middleware import Middleware

from spaem_core.formats.bundled import APP_FOLDER
from spaem_core.network import InputError
from spaem_core.server import hosts
from spaem_core.server.event_loop import BatchingLoop
from spaem_core.server.gate import Gate
from spaem_core.server.internals import add_middleware, look_up_theme_once, use_event_loop

_FIRST_PORT = 8501
_EVERY_INTERFACE = ("0.0.0.0", "::")


def serve(
    host: str,
    port: int | None,
    open_browser: bool,
    allow_hosts: Sequence[str],
    *,
    prepare: Callable[..., None],
) -> None:
    """Run the dashboard until it is interrupted. `prepare` starts the app's own background work."""
    host = host.strip("[]")
    os.environ[hosts.VARIABLE] = ",".join([os.environ.get(hosts.VARIABLE, ""), *allow_hosts])
    allowed, port = hosts.allowed_names(host), _free_port(host, port)
    prepare(with_workers=os.environ.get("SPAEM_WORKERS") != "0")
    add_middleware(Middleware(Gate, allowed))
    look_up_theme_once()
    use_event_loop(BatchingLoop)
    urls = [_url(name, port) for name in _names_of(host)]
    print("SPAEM Explorer is at", *urls, "Press Ctrl+C to stop it.", sep="\n  ", flush=True)
    if open_browser:
        threading.Thread(target=_open_when_up, args=(_names_of(host)[0], port, urls[0]), daemon=True).start()
    sys.argv = ["streamlit", "run", str(APP_FOLDER / "app.py"), *streamlit_flags(host, port)]
    runpy.run_module("streamlit", run_name="__main__")


def streamlit_flags(host: str, port: int) -> list[str]:
    return [
        f"--server.address={host}",
        f"--server.port={port}",
        *(f"--server.allowedHosts={name}" for name in hosts.allowed_names(host)),
        *(f"--server.corsAllowedOrigins={_url(name, port)}" for name in hosts.given_names()),
        "--server.headless=true",
        "--logger.hideWelcomeMessage=true",
    ]


def _url(name: str, port: int) -> str:
    return f"http://{f'[{name}]' if ':' in name else name}:{port}"


def _names_of(host: str) -> list[str]:
    if host not in _EVERY_INTERFACE:
        return [host]
    addresses = [
        each for card in psutil.net_if_addrs().values() for each in card if each.family == socket.AF_INET
    ]
    return ["localhost", *(a.address for a in addresses if not ipaddress.ip_address(a.address).is_loopback)]


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 65536:
        raise InputError(f"The port is {wanted}, but must be between 1 and 65535.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in [wanted] if wanted else range(_FIRST_PORT, _FIRST_PORT + 100):
        try:
            socket.create_server((host, port), family=family).close()
            if host in ("localhost", "0.0.0.0"):
                _require_free_on_ipv6_loopback(port)
        except OSError as error:
            reason = error.strerror
        else:
            return port
    raise InputError(f"Cannot listen on {host}, port {port}: {reason}. Try another --port or --host.")


def _require_free_on_ipv6_loopback(port: int) -> None:
    """A browser tries ::1 first for "localhost", and would open whatever listens there."""
    try:
        with socket.socket(socket.AF_INET6) as probe:
            probe.bind(("::1", port))
    except OSError as error:
        if error.errno == errno.EADDRINUSE:  # and not a machine without IPv6
            raise


def _open_when_up(host: str, port: int, url: str) -> None:
    for _ in range(300):
        try:
            socket.create_connection((host, port), 1).close()
        except OSError:
            time.sleep(0.2)
        else:
            webbrowser.open(url)
            return
