"""Drives the Firefox that users have, over WebDriver BiDi. Playwright needs a patched build of its own."""

import json
import subprocess
import time
from contextlib import contextmanager, suppress
from itertools import count

import psutil
from websockets.sync.client import connect

PREFERENCES = {
    "network.dns.disabled": True,  # so nothing leaves the machine
    "network.proxy.type": 0,
    "browser.download.folderList": 2,  # the one named in browser.download.dir
    "browser.download.alwaysOpenPanel": False,
    "browser.download.viewableInternally.enabledTypes": "",
    "ui.prefersReducedMotion": 1,
}
# The first visible match that holds the text, in the page or in a component's shadow root.
FIND = """(selector, text = "") => {
  const within = (root) => [...root.querySelectorAll("*")].flatMap((each) =>
    each.shadowRoot ? [each, ...within(each.shadowRoot)] : [each]);
  return within(document).find((each) =>
    each.matches(selector) && each.checkVisibility() && each.textContent.includes(text));
}"""
IS_IDLE = """document.querySelector('[data-test-script-state="notRunning"]')
  && !find('[data-testid="stSkeleton"]') && !find("button", "Cancel")"""


@contextmanager
def running_firefox(program, folder, patience):
    """Its profile and its downloads go in `folder`."""
    profile = folder / "profile"
    profile.mkdir()
    preferences = PREFERENCES | {"browser.download.dir": str(folder)}
    lines = [f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences.items()]
    (profile / "user.js").write_text("".join(lines), "utf-8")
    command = [program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def address():
        with suppress(OSError, ValueError):
            return json.loads((profile / "WebDriverBiDiServer.json").read_bytes())

    try:
        url = "ws://{ws_host}:{ws_port}/session".format(**until(address, patience, "Firefox to start"))
        with connect(url, proxy=None, open_timeout=patience, ping_interval=None, max_size=None) as socket:
            yield Tab(socket, patience)
    finally:
        with suppress(psutil.NoSuchProcess):
            for each in [*process.children(recursive=True), process]:
                with suppress(psutil.NoSuchProcess):
                    each.kill()
        process.wait()


def until(condition, patience, what):
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Waited in vain for {what}"
        time.sleep(0.2)
    return value


class Tab:
    """Its expressions are JavaScript, and may call `find`."""

    def __init__(self, socket, patience):
        self._socket, self._patience, self._numbers = socket, patience, count(1)
        self.script_errors = []
        self._send("session.new", capabilities={})
        self._send("session.subscribe", events=["log.entryAdded"])
        self._context = self._send("browsingContext.getTree")["contexts"][0]["context"]
        self._act("browsingContext.setViewport", viewport={"width": 1366, "height": 768})

    def open(self, url):
        self._act("browsingContext.navigate", url=url, wait="complete")

    def reload(self):
        self._act("browsingContext.reload", wait="complete")

    def value(self, expression):
        return json.loads(self._evaluate(f"JSON.stringify(await ({expression}) ?? null)")["value"])

    def wait_for(self, expression):
        until(lambda: self.value(f"Boolean({expression})"), self._patience, expression)

    def wait_for_text(self, selector, text):
        self.wait_for(f"find({json.dumps(selector)}, {json.dumps(text)}) && {IS_IDLE}")

    def click(self, selector, text="", at=None):
        """In the element's middle, or `at` so many pixels from its corner."""
        self.wait_for_text(selector, text)
        box = self.value(f"find({json.dumps(selector)}, {json.dumps(text)}).getBoundingClientRect()")
        x, y = at or (box["width"] / 2, box["height"] / 2)
        move = {"type": "pointerMove", "x": round(box["x"] + x), "y": round(box["y"] + y)}
        actions = [move, {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}]
        self._act("input.performActions", actions=[{"type": "pointer", "id": "mouse", "actions": actions}])

    def upload(self, selector, path):
        self.wait_for(expression := f"document.querySelector({json.dumps(selector)})")
        element = {"sharedId": self._evaluate(expression)["sharedId"]}
        self._act("input.setFiles", element=element, files=[str(path)])

    def _evaluate(self, expression):
        code = f"(async (find) => {expression})({FIND})"
        reply = self._send(
            "script.evaluate", expression=code, target={"context": self._context}, awaitPromise=True
        )
        assert reply["type"] == "success", reply["exceptionDetails"]["text"]
        return reply["result"]

    def _act(self, method, **params):
        return self._send(method, context=self._context, **params)

    def _send(self, method, **params):
        number = next(self._numbers)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv(self._patience))).get("id") != number:
            if (
                message.get("params", {}).get("type") == "javascript"
                and message["params"]["level"] == "error"
            ):
                self.script_errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]
