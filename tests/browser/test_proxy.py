"""The app behind a real nginx, all on loopback. The browser takes every name in .test for 127.0.0.1."""

import os
import re
import shutil
import sys
from base64 import b64encode
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
[RECOMMENDED] = re.findall(
    r"```nginx\n(.*?)```", (ROOT / "docs" / "hosting.md").read_text("utf-8"), re.DOTALL
)
SPAEM = (sys.executable, "-m", "spaem_core.cli", "--no-browser", "--allow-host", "spaem.test", "--port")
STREAMLIT = (sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true", "--server.port")
# `serve` appends the port to a command, so this one writes it into the configuration.
NGINX = 'sed "s/PORT/$1/" template > nginx.conf && exec "$0" -p . -c nginx.conf -e stderr'
TEMPLATE = """
daemon off; master_process off; pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
    server { listen 127.0.0.1:PORT; %s }
}
"""


@pytest.fixture(scope="module")
def allowing(serve, tmp_path_factory):
    with serve(
        tmp_path_factory.mktemp("allowing") / "log", SPAEM, env={**os.environ, "SPAEM_WORKERS": "0"}
    ) as url:
        yield url


@pytest.fixture
def proxy(serve, tmp_path):
    """Runs the manual's configuration in front of a server, less the lines that hold any of `without`."""
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not nginx:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx is not installed.")

    @contextmanager
    def start(upstream, without=(), host="$http_host"):
        lines = [line for line in RECOMMENDED.splitlines(True) if not any(word in line for word in without)]
        location = "".join(lines).replace("http://127.0.0.1:8501", upstream).replace("$http_host", host)
        (tmp_path / "template").write_text(TEMPLATE % location.replace("/etc/nginx", str(tmp_path)))
        (tmp_path / "spaem.htpasswd").write_text("student:{PLAIN}chalk\n")
        (tmp_path / "spaem.secret").write_text("set $secret 5ec2e7;\n")
        with serve(tmp_path / "nginx.log", ("sh", "-c", NGINX, nginx), cwd=tmp_path) as url:
            yield urlsplit(url).port

    return start


def visit(app, name, port):
    app.url = f"http://{name}:{port}/spaem"
    app.page.goto(f"{app.url}/")
    return app.page.locator("body")


def test_the_recommended_setup_works_from_login_to_download(proxy, allowing, new_app):
    with proxy(allowing) as port:
        app = new_app(f"http://spaem.test:{port}/spaem")
        assert app.page.request.get(f"http://127.0.0.1:{port}/spaem/").status == 401
        # The browser then remembers the login, as it would after its dialog.
        app.page.goto(f"http://student:chalk@spaem.test:{port}/spaem/_stcore/health")
        app.open("overlaps?network=dolphins")
        expect(app.sidebar).to_contain_text("Bottlenose dolphins")
        expect(app.go_to("Explore").title).to_contain_text("62 nodes")
        assert app.page.url.startswith(app.url) and len(app.scene()["names"]) == 62

        above_nginxs_default_limit = "# a comment\n" * 100_000
        app.upload("triangles.txt", f"{above_nginxs_default_limit}a b\nb c\na c\nx y\ny z\nx z\nc x\n")
        expect(app.title).to_contain_text("6 nodes and 7 edges")
        app.settle().page.get_by_role("button", name="Export").click()
        # Plain HTTP under a name has no navigator.clipboard.
        app.page.evaluate(
            "addEventListener('paste', e => globalThis.pasted = e.clipboardData.getData('text'))"
        )
        app.page.get_by_role("button", name="Copy").click()
        app.page.keyboard.press("ControlOrMeta+V")
        app.page.wait_for_function("globalThis.pasted?.includes('triangles.txt')")
        page = app.download("Interactive HTML")
        assert b"6 nodes and 7 edges" in page and b"_spaem/gate" not in page
        expect(app.page.locator("body > [role=alert]")).to_have_count(0)


def test_the_login_lets_in_a_websocket_that_has_no_password_as_safaris_has_none(proxy, allowing):
    def answer(path, **headers):
        with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
            connection.request("GET", f"/spaem/{path}", headers={"Host": "spaem.test", **headers})
            response = connection.getresponse()
            return response.status, response.getheader("Set-Cookie", "").partition(";")[0]

    upgrade = {
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": b64encode(bytes(16)),
    }
    with proxy(allowing) as port:
        assert answer("") == answer("_stcore/stream", **upgrade) == (401, "")
        status, cookie = answer("", Authorization=b"Basic " + b64encode(b"student:chalk"))
        assert status == 200 and answer("_stcore/stream", Cookie=cookie, **upgrade)[0] == 101
        assert answer("_stcore/stream", Cookie="spaem_login=old", **upgrade) == (401, "")


def test_a_name_that_is_not_allowed_gets_a_message_even_if_the_proxy_hides_it(proxy, allowing, new_app):
    app = new_app(allowing)
    with proxy(allowing, without=["auth_basic"]) as port:
        expect(visit(app, "other.test", port)).to_contain_text("spaem --allow-host other.test")
    with proxy(allowing, without=["auth_basic", "Host"]) as port:
        expect(visit(app, "other.test", port)).to_contain_text("spaem --allow-host other.test")
        expect(visit(app, "spaem.test", port)).to_contain_text("34 nodes")


def test_a_proxy_that_drops_websockets_gets_a_message(proxy, allowing, new_app):
    with proxy(allowing, without=["auth_basic", "Upgrade"]) as port:
        expect(visit(new_app(allowing), "spaem.test", port)).to_contain_text("cannot open a WebSocket")


def test_streamlit_run_opens_a_cold_link_under_community_clouds_names_and_explains_others(
    proxy, serve, new_app, tmp_path
):
    with serve(tmp_path / "log", STREAMLIT) as url:
        app = new_app(url)
        with proxy(url, without=["auth_basic"]) as port:
            app.url = f"http://other.test:{port}/spaem"
            app.page.goto(f"{app.url}/data")
            expect(app.main).to_contain_text("allow-host other.test")
            expect(app.main).not_to_contain_text("34")
        with proxy(url, without=["auth_basic"], host="spaem.streamlit.app") as port:
            app.url = f"http://127.0.0.1:{port}/spaem"
            app.open("compare?network=dolphins")
            expect(app.sidebar).to_contain_text("Bottlenose dolphins")
            expect(app.page.locator('[aria-current="page"]').first).to_have_text("Compare")
