// The tooltip. Names only ever go in through textContent, so that they stay text.

import { colourOf, endsOf } from "./scene.js";

export function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

export function swatch(colour) {
  const dot = element("span", "swatch");
  dot.style.background = colour;
  return dot;
}

/** @param {Scene} scene */
function swatchLine(scene, community, text) {
  const line = element("div", "line");
  line.append(swatch(colourOf(scene, community)), text);
  return line;
}

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
export const titleOf = (scene, node) => (scene.kind === "communities" && scene.communityNames[scene.ids[node]]) || scene.names[node];

/** @param {Scene} scene */
export function verdictOf(scene, node) {
  if (scene.firm[node]) return "Firm overlap";
  if (scene.pies[node]) return "Overlaps by the paper's rule";
  return scene.communities[node] < 0 ? "In no community" : "No overlap";
}

// Under the firm rule a node is simply in its communities. Otherwise each comes with the node's share in it.
/** @param {Scene} scene */
export function membershipsOf(scene, node) {
  if (!scene.slices) return scene.shares[node].map(([community, share]) => [community, `${Math.round(100 * share)}%`]);
  const communities = scene.pies[node] ? scene.slices[node].map(([community]) => community) : [scene.communities[node]];
  return communities.filter((community) => community >= 0).map((community) => [community, ""]);
}

/** @param {Scene} scene */
function nodeTooltip(scene, node) {
  const lines = membershipsOf(scene, node)
    .slice(0, 6)
    .map(([community, share]) => swatchLine(scene, community, `${share} ${scene.communityNames[community]}`.trim()));
  const remarks = [
    scene.details[node],
    (scene.firm[node] || (scene.pies[node] && scene.overlaps.length)) && verdictOf(scene, node),
    scene.marked[node] && scene.markedAs,
    scene.communities[node] < 0 && scene.kind === "nodes" && "In no community",
  ];
  return [element("strong", "", titleOf(scene, node)), ...lines, ...remarks.filter(Boolean).map((text) => element("div", "", text))];
}

// The lines for whatever `targetAt` found, or null.
/** @param {Scene} scene @param {Target} target */
export function tooltipFor(scene, { node, edge, region, community }) {
  if (node !== undefined) return nodeTooltip(scene, node);
  if (edge !== undefined) {
    const ends = endsOf(scene, edge).map((end) => swatchLine(scene, scene.communities[end], titleOf(scene, end)));
    return [element("strong", "", scene.edgeDetails[edge] ?? "Edge between"), ...ends];
  }
  if (region) {
    const name = scene.communityNames[region.community] ?? region.text;
    return [swatchLine(scene, region.tint, element("strong", "", name)), element("div", "", counted(region.size, "node"))];
  }
  return community === undefined ? null : [swatchLine(scene, community, element("strong", "", scene.communityNames[community]))];
}

export function placeTooltip(tooltip, lines, x, y) {
  tooltip.hidden = !lines;
  if (!lines) return;
  tooltip.replaceChildren(...lines);
  const room = tooltip.parentElement;
  const fitsRight = x + 16 + tooltip.offsetWidth < room.clientWidth;
  tooltip.style.left = `${Math.max(0, fitsRight ? x + 16 : x - 16 - tooltip.offsetWidth)}px`;
  tooltip.style.top = `${Math.max(0, Math.min(y + 12, room.clientHeight - tooltip.offsetHeight - 4))}px`;
}
