"""Middleware that says why a visitor cannot get in, where Streamlit would leave the page blank.

A refused name gets a message at once. But a proxy may hide the name, or drop WebSockets, and then only the
browser can tell. So each page carries `gate.js`, which asks over a WebSocket of its own.
"""

from dataclasses import dataclass
from pathlib import Path

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocket

from spaem_core.server.hosts import is_among, may_connect_from, name_in, refusal

_QUESTION_PATH = "/_spaem/gate"
_SCRIPT = b"<script type=module>%s</script>" % Path(__file__).with_name("gate.js").read_bytes()


@dataclass
class Gate:
    app: ASGIApp
    allowed: list[str]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            await self._request(scope, receive, send)
        elif scope["type"] == "websocket":
            await self._connection(scope, receive, send)
        else:
            await self.app(scope, receive, send)

    async def _request(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = MutableHeaders(scope=scope)
        if not is_among(name := name_in(headers.get("host", "")), self.allowed):
            await PlainTextResponse(refusal(name), 403)(scope, receive, send)
        elif scope["method"] == "GET" and "text/html" in headers.get("accept", ""):
            del headers["accept-encoding"], headers["range"]
            await self.app(scope, receive, _adding_script(send))
        else:
            await self.app(scope, receive, send)

    async def _connection(self, scope: Scope, receive: Receive, send: Send) -> None:
        socket = WebSocket(scope, receive, send)
        objection = self._objection(socket.headers)
        if scope["path"].endswith(_QUESTION_PATH):
            await socket.accept()
            await socket.send_text(objection)
            await socket.receive()  # the browser hangs up
        elif objection:
            await socket.close()
        else:
            await self.app(scope, receive, send)

    def _objection(self, headers: Headers) -> str:
        host, origin = headers.get("host", ""), headers.get("origin")
        if not is_among(name_in(host), self.allowed):
            return refusal(name_in(host))
        if origin and origin.partition("://")[2] != host and not may_connect_from(name_in(origin)):
            return refusal(name_in(origin))
        return ""


def _adding_script(send: Send) -> Send:
    is_page = False

    async def forward(message: Message) -> None:
        nonlocal is_page
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            is_html = message["status"] == 200 and "text/html" in headers.get("content-type", "")
            if is_page := is_html and "content-disposition" not in headers:  # which marks a download
                del headers["content-length"]
        elif is_page and message["type"] == "http.response.body" and not message.get("more_body"):
            message = {**message, "body": message.get("body", b"") + _SCRIPT}
        await send(message)

    return forward
