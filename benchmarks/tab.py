"""A browser tab without the browser: it speaks Streamlit's protocol to a server on loopback."""

import asyncio
import json
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from http.client import HTTPConnection
from http.cookies import SimpleCookie

import websockets
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class Tab:
    def __init__(self, connection, port: int) -> None:
        self.connection, self.port = connection, port
        self.page = self.query = self.session = self.html = ""
        self.pages: list[str] = []
        self.widgets: dict = {}  # those that can be used, by label; components by their name
        self.cached: dict = {}
        self.errors: list[str] = []

    async def set(self, label: str, **value) -> float:
        return await self.run({"id": self.widgets[label].id, **value})

    async def click(self, label: str) -> float:
        return await self.set(label, trigger_value=True)

    async def choose(self, label: str, option: str) -> float:
        """For a row of buttons, or a slider of options."""
        return await self.set(label, string_array_value={"data": [option]})

    async def trigger(self, component: str, event: str, value: object) -> float:
        events = json.dumps([{"event": event, "value": value}])
        key = f"$$STREAMLIT_INTERNAL_KEY_{self.widgets[component].id}__events"
        return await self.run({"id": key, "json_trigger_value": events})

    async def upload(self, label: str, name: str, data: bytes) -> float:
        request = {"request_id": "1", "file_names": [name], "session_id": self.session}
        await self.connection.send(BackMsg(file_urls_request=request).SerializeToString())
        while not (places := (await self._next()).file_urls_response.file_urls):
            pass
        await asyncio.to_thread(self._put, places[0].upload_url, name, data)
        file = {"name": name, "size": len(data), "file_id": places[0].file_id, "file_urls": places[0]}
        return await self.set(label, file_uploader_state_value={"uploaded_file_info": [file]})

    async def run(self, *changes: dict) -> float:
        """Returns the seconds until the page is complete and no progress bar is left."""
        started, poll = time.perf_counter(), await self._run_once(changes)
        while poll:
            await asyncio.sleep(poll.interval)
            poll = await self._run_once((), poll)
        return time.perf_counter() - started

    async def _run_once(self, changes=(), poll=None):
        """One run of the script. Returns the timer of a progress bar, if the page still has one."""
        state = {
            "query_string": self.query,
            "page_script_hash": self.page,
            "widget_states": {"widgets": changes},
            "cached_message_hashes": list(self.cached),
            "fragment_id": poll.fragment_id if poll else "",
            "is_auto_rerun": bool(poll),
        }
        await self.connection.send(BackMsg(rerun_script=state).SerializeToString())
        while True:
            message = await self._next()
            match message.WhichOneof("type"):
                case "new_session":
                    self.session = message.new_session.initialize.session_id
                case "navigation":  # the start of a full run
                    poll, self.widgets, self.html = None, {}, ""
                    self.page = message.navigation.page_script_hash
                    self.pages = [page.page_script_hash for page in message.navigation.app_pages]
                case "page_info_changed":
                    self.query = message.page_info_changed.query_string
                case "auto_rerun":
                    poll = message.auto_rerun
                case "delta":
                    self._notice(message.delta)
                case "script_finished" if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                    return poll

    async def _next(self) -> ForwardMsg:
        message = ForwardMsg.FromString(await self.connection.recv())
        if message.metadata.cacheable:
            self.cached[message.hash] = message
        return self.cached[message.ref_hash] if message.ref_hash else message

    def _notice(self, delta) -> None:
        if delta.add_block.HasField("popover"):
            self.widgets[delta.add_block.popover.label] = delta.add_block.popover
        if delta.add_block.HasField("expandable"):
            self.widgets[delta.add_block.expandable.label] = delta.add_block.expandable
        if not (kind := delta.new_element.WhichOneof("type")):
            return
        element = getattr(delta.new_element, kind)
        if kind == "exception":
            self.errors.append(element.message)
        elif kind == "alert" and element.format == Alert.ERROR:
            self.errors.append(element.body)
        elif kind == "html":
            self.html += element.body
        elif kind == "bidi_component":
            self.widgets[element.component_name] = element
        elif getattr(element, "id", "") and hasattr(element, "label") and not getattr(element, "disabled", 0):
            self.widgets[element.label] = element

    def _put(self, path: str, name: str, data: bytes) -> None:
        http = HTTPConnection("127.0.0.1", self.port, timeout=60)
        http.request("GET", "/_stcore/health")
        (response := http.getresponse()).read()
        token = SimpleCookie(response.getheader("Set-Cookie"))["_streamlit_xsrf"].value
        head = f'--part\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        headers = {
            "Content-Type": "multipart/form-data; boundary=part",
            "Cookie": f"_streamlit_xsrf={token}",
            "X-Xsrftoken": token,
        }
        http.request("PUT", path, head.encode() + data + b"\r\n--part--\r\n", headers)
        if (status := http.getresponse().status) >= 300:
            self.errors.append(f"The upload got status {status}.")
        http.close()


@asynccontextmanager
async def open_tab(port: int) -> AsyncIterator[Tab]:
    async with websockets.connect(f"ws://127.0.0.1:{port}/_stcore/stream", max_size=None, proxy=None) as link:
        yield Tab(link, port)
