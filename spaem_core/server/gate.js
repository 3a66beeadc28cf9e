// Asks gate.py whether this page may connect, and says so if it may not.
function tell(text) {
  const note = Object.assign(document.createElement("p"), { role: "alert", textContent: text });
  note.style.cssText = `position: fixed; inset: 0 0 auto; z-index: 2147483647; margin: 0; padding: 1.5rem;
    font: 1.1rem/1.5 sans-serif; color: #1c2430; background: #fff3cd`;
  document.body.append(note);
  note.onclick = () => getSelection().isCollapsed && note.remove();
}

const question = new WebSocket(new URL("_spaem/gate", location.href.replace(/^http/, "ws")));
question.onmessage = ({ data: objection }) => {
  if (objection) tell(objection);
  question.onerror = null;
  question.close();
};
question.onerror = () =>
  tell(
    "The app cannot open a WebSocket to its server. If a proxy stands in between, it must pass on the " +
      "Upgrade and Connection headers, as docs/hosting.md shows.",
  );
