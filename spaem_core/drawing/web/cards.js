// The cards of the exported page. Names only ever go in through textContent, so that they stay text.

import { colourOf, fillOf, highlightOf, membersOf } from "./scene.js";
import { counted, element, membershipsOf, swatch, titleOf, verdictOf } from "./tooltip.js";

const MAX_LISTED = 40;

// A line like those of the legend. With `opens`, {node} or {community}, it is a button.
function entry(colour, name, figure = "", opens = null) {
  const line = element(opens ? "button" : "div", "entry");
  line.append(swatch(colour), Object.assign(element("span", "name", name), { title: name }), element("span", "figure", figure));
  Object.assign(line.dataset, opens);
  return line;
}

const nodeEntry = (scene, node) => entry(fillOf(scene, node), titleOf(scene, node), "", { node: scene.ids[node] });
const communityEntry = (scene, community, figure) => entry(colourOf(scene, community), scene.communityNames[community], figure, { community });

/** @param {Scene} scene */
function listed(scene, heading, nodes) {
  const ranked = [...nodes].sort((a, b) => scene.radii[b] - scene.radii[a]);
  const rest = ranked.length > MAX_LISTED ? `and ${(ranked.length - MAX_LISTED).toLocaleString("en")} more` : "";
  return [element("h3", "", heading), ...ranked.slice(0, MAX_LISTED).map((node) => nodeEntry(scene, node)), element("div", "key", rest)];
}

/** @param {Scene} scene */
export function nodeCard(scene, attributes, node) {
  const title = element("h2", "", titleOf(scene, node));
  const neighbours = [...highlightOf(scene, { node: scene.ids[node] }).nodes].filter((other) => other !== node);
  if (scene.kind === "communities") return [title, element("p", "", scene.details[node]), ...listed(scene, "Shares nodes with", neighbours)];
  const facts = attributes.filter(([, values]) => values[node]).map(([name, values]) => element("div", "fact", `${name}: ${values[node]}`));
  return [
    title,
    element("p", "", verdictOf(scene, node)),
    ...membershipsOf(scene, node).slice(0, 8).map(([community, share]) => communityEntry(scene, community, share)),
    ...facts,
    ...listed(scene, counted(neighbours.length, "neighbour"), neighbours),
  ];
}

/** @param {Scene} scene */
export function communityCard(scene, community) {
  const members = membersOf(scene, community);
  return [element("h2", "", scene.communityNames[community]), ...listed(scene, counted(members.size, "member"), members)];
}

// The communities and nodes whose names contain `text`, the closest first.
/** @param {Scene} scene */
export function matchingEntries(scene, text) {
  const wanted = text.trim().toLowerCase();
  const matches = (names) => [...names.keys()].filter((at) => names[at].toLowerCase().includes(wanted));
  const found = [
    ...matches(scene.kind === "nodes" ? scene.names : []).map((node) => ({ name: scene.names[node], make: () => nodeEntry(scene, node) })),
    ...matches(scene.communityNames).map((r) => ({ name: scene.communityNames[r], make: () => communityEntry(scene, r, "community") })),
  ];
  found.sort((a, b) => a.name.length - b.name.length);
  return found.length ? found.slice(0, MAX_LISTED).map(({ make }) => make()) : [element("p", "", "No name contains that.")];
}
