// Connects a GraphView to Streamlit.

import { afterRestyle, whenLoaded } from "./when_loaded.js";

// A page switch remounts the component, so each graph's fields and camera are kept outside it.
const graphs = (globalThis.spaemGraphs ??= new Map());

// Python sends a large field only when it changes. Returns whether this tab holds them all.
function receive(kept, { digests, fields }) {
  for (const [name, text] of Object.entries(fields)) {
    if (kept.digests[name] === digests[name]) continue;
    kept.fields[name] = SpaemGraphView.unpackField(JSON.parse(text));
    kept.digests[name] = digests[name];
  }
  return Object.keys(digests).every((name) => kept.digests[name] === digests[name]);
}

function update(host, { data, setTriggerValue }) {
  host.style.height = data.height;
  host.classList.toggle("small", host.clientHeight < 400);
  host.classList.toggle("inline", data.inline);
  if (!graphs.has(data.name)) graphs.set(data.name, { digests: {}, fields: {}, camera: null });
  const kept = graphs.get(data.name);
  const { focus: focusBefore, positions: positionsBefore } = kept.shown ?? {};
  if (!receive(kept, data)) return setTriggerValue("missing", Date.now());
  kept.shown = data.digests;
  Object.assign(host, { role: "group", ariaLabel: data.description, data, setTriggerValue });
  const isMounting = !host.view;
  const view =
    host.view ??
    new SpaemGraphView(host, {
      onPick: (choice) => host.data.listens && host.setTriggerValue("pick", { ...choice, scene: host.data.token }),
      onMove: (node, x, y) => host.data.movable && host.setTriggerValue("move", { node, x, y, scene: host.data.token }),
      onCamera: (camera) => (kept.camera = camera),
    });
  const { focus, ...scene } = kept.fields;
  const isNew = host.shownToken !== data.token;
  const resumes = isMounting && positionsBefore === data.digests.positions;
  const stays = !isNew || view.show(scene, resumes ? kept.camera : null) || resumes;
  host.shownToken = data.token;
  if (stays ? focusBefore !== data.digests.focus : focus) view.zoomTo(focus ?? []);
  view.ask(data.picks, data.prompt);
  const selection = JSON.stringify(data.selection);
  if (isNew || data.listens || selection !== host.shownSelection) view.select(data.selection, data.dims && data.picks === "any");
  host.shownSelection = selection;
  afterRestyle(() => host.view?.restyle());
}

export default function (component) {
  const host = component.parentElement.querySelector(".root");
  whenLoaded(() => host.isConnected && update(host, component));
  return () => {
    host.view?.destroy();
    host.view = host.shownToken = null;
  };
}
