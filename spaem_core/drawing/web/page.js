// Starts the exported page: the graph, with a search field and a card in place of the legend.

import { communityCard, matchingEntries, nodeCard } from "./cards.js";
import { GraphView } from "./graph_view.js";
import { membersOf, unpackScene } from "./scene.js";
import { element } from "./tooltip.js";

const [graph, card, legend] = ["graph", "card", "legend"].map((id) => document.getElementById(id));
const find = document.querySelector("input");
const data = JSON.parse(document.getElementById("data").textContent);
const scene = unpackScene(data.scene);
graph.classList.toggle("inline", document.body.matches(".framed"));
const view = new GraphView(graph, { onPick: (choice) => open(choice, choice.community !== undefined) });
view.show(scene);
view.select();

function showCard(lines) {
  const back = Object.assign(element("button", "back", "← All communities"), { onclick: () => open({}, true) });
  card.replaceChildren(...(lines.length ? [back, ...lines] : []));
  legend.hidden = lines.length > 0;
}

/** @param {Choice} choice */
function open({ node: id, community }, zooms) {
  if (scene.kind === "communities") [id, community] = [id ?? community, undefined];
  const node = scene.ids.indexOf(id);
  find.value = "";
  showCard(node >= 0 ? nodeCard(scene, data.attributes, node) : community === undefined ? [] : communityCard(scene, community));
  if (zooms) view.zoomTo(node >= 0 ? [id] : [...membersOf(scene, community)].map((member) => scene.ids[member]));
  view.select({ node: id, community });
}

find.oninput = () => showCard(find.value.trim() ? matchingEntries(scene, find.value) : []);
find.onkeydown = ({ key }) => key === "Enter" && find.value.trim() && /** @type {HTMLElement} */ (card.querySelector("button.entry"))?.click();
document.querySelector("aside").onclick = ({ target }) => {
  const entry = target instanceof Element && target.closest("button.entry");
  const opens = entry instanceof HTMLElement ? Object.entries(entry.dataset) : [];
  if (opens.length) open(Object.fromEntries(opens.map(([kind, index]) => [kind, Number(index)])), true);
};
matchMedia("(prefers-color-scheme: dark)").onchange = () => view.restyle();
