"""The names that the app answers to.

A server on loopback must refuse other names. Any web site could otherwise point a name of its own at
127.0.0.1, and use the app through its visitor's browser.
"""

import ipaddress
import os
import re
from urllib.parse import urlsplit

import streamlit as st

from spaem_core.network import InputError
from spaem_core.reports.markdown import plain

VARIABLE = "SPAEM_ALLOW_HOST"  # names, separated by commas
ANY_NAME = "*"
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_COMMUNITY_CLOUD = "*.streamlit.app"
_PATTERN = re.compile(r"(\*\.)?[\w.:-]+|\*", re.ASCII)


def name_in(address: str) -> str:
    """The host of a URL or of a Host header, as a browser sends it. Empty if there is none."""
    try:
        name = urlsplit(address if "//" in address else f"//{address}").hostname or ""
        name = name.rstrip(".").encode("idna").decode()
    except ValueError:
        return ""
    return name if _PATTERN.fullmatch(name) else ""


def given_names() -> list[str]:
    """Those of `--allow-host` and of the variable. A whole URL stands for its host."""
    names = []
    for text in filter(None, map(str.strip, os.environ.get(VARIABLE, "").split(","))):
        if not (name := text if _as_ip(text) else name_in(text)):
            raise InputError(f"Cannot allow {text!r}. Give a host name, such as spaem.example.edu.")
        names.append(name)
    return names


def allowed_names(address: str | None) -> list[str]:
    """For a server that listens on `address`."""
    given, ip = given_names(), _as_ip(address or "")
    if address == "localhost" or (ip and ip.is_loopback):
        return list(dict.fromkeys([*_LOOPBACK, str(address), *given]))
    return [ANY_NAME]  # a class reaches such a server by names that we cannot know


def is_among(name: str, patterns: list[str]) -> bool:
    return any(name.endswith(each[1:]) if each.startswith("*") else name == each for each in patterns)


def may_connect_from(name: str) -> bool:
    """Whether a page under this name may connect through a proxy that sends another name as the Host."""
    origins = ["localhost", "127.0.0.1", st.get_option("browser.serverAddress")]
    origins += st.get_option("server.corsAllowedOrigins")  # where `serve` puts the given names
    return not st.get_option("server.enableCORS") or name in map(name_in, origins)


def refusal(name: str) -> str:
    return (
        f"This server does not answer to the name {name or 'that was used'}. To allow it, whoever runs the "
        f"server can start it with “spaem --allow-host {name or 'NAME'}”, or set {VARIABLE} to that name."
    )


def refuse_unknown_name() -> None:
    """End the page with a message. This is the guard of `streamlit run app.py`, which has no `Gate`."""
    host = st.context.headers.get("Host")
    try:
        allowed = [*allowed_names(st.get_option("server.address")), _COMMUNITY_CLOUD]
        if host is not None and not is_among(name_in(host), allowed):
            raise InputError(refusal(name_in(host)))
    except InputError as error:
        st.error(plain(str(error)))
        st.stop()


def _as_ip(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(text)
    except ValueError:
        return None
