import socket
import subprocess
import sys

import pytest

from spaem_core import InputError
from spaem_core.server import launch


def test_a_port_that_another_app_holds_on_ipv6_loopback_is_passed_over(monkeypatch):
    try:
        other = socket.create_server(("::1", 0), family=socket.AF_INET6)
    except OSError:
        pytest.skip("This machine has no IPv6 loopback.")
    with other:
        monkeypatch.setattr(launch, "_FIRST_PORT", taken := other.getsockname()[1])
        assert launch._free_port("localhost", None) > taken
        with pytest.raises(InputError, match="Try another --port"):
            launch._free_port("localhost", taken)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit.")
def test_the_server_lifts_the_limit_on_open_files_that_macos_sets():
    script = """
import os, resource
from spaem_core.server.process import allow_many_connections
resource.setrlimit(resource.RLIMIT_NOFILE, (256, 1000))
allow_many_connections()
files = [open(os.devnull) for _ in range(900)]
"""
    subprocess.run([sys.executable, "-c", script], check=True)
