// What lies under the pointer: {node}, {edge}, {region} or {community}, or {} for the background.

import { regionsInView } from "./painter.js";
import { FAR_UNIT } from "./tags.js";

const FINGERTIP = 6; // pixels
const SMALLEST_TARGET = 2.4; // among regions, a smaller node is only a dot of its region

function nearest(count, gap) {
  let [best, bestGap] = [undefined, FINGERTIP];
  for (let index = 0; index < count; index++) {
    const own = gap(index);
    if (own < bestGap) [best, bestGap] = [index, own];
  }
  return best;
}

function nodeAt({ x, y, r }, pointX, pointY, smallest = 0) {
  const gap = (at) => (r[at] < smallest || Math.abs(x[at] - pointX) > r[at] + FINGERTIP ? Infinity : Math.hypot(x[at] - pointX, y[at] - pointY) - r[at]);
  return nearest(x.length, gap);
}

function edgeAt({ scene, x, y }, pointX, pointY, among) {
  const found = nearest(among?.length ?? scene.edgeSplits.length, (at) => {
    const edge = among ? among[at] : at;
    const a = scene.edgeEnds[2 * edge];
    const b = scene.edgeEnds[2 * edge + 1];
    const dx = x[b] - x[a];
    const dy = y[b] - y[a];
    const along = Math.max(0, Math.min(1, ((pointX - x[a]) * dx + (pointY - y[a]) * dy) / (dx * dx + dy * dy)));
    return Math.sqrt((x[a] + along * dx - pointX) ** 2 + (y[a] + along * dy - pointY) ** 2) - scene.edgeWidths[edge];
  });
  return among ? among[found] : found;
}

// A community of the analysis if it is large enough to aim at, else the broadest region not yet entered.
/** @param {Shot} shot */
function regionAt(shot, pointX, pointY) {
  const point = shot.toScene([pointX, pointY]);
  const holds = ([x, y, radius]) => Math.hypot(x - point[0], y - point[1]) < radius;
  const around = regionsInView(shot).filter(({ region }) => holds(region.bounds) && region.circles.some(holds));
  const closed = around.filter(({ r }) => r < 0.42 * Math.min(shot.width, shot.height));
  return (closed.find(({ region, r }) => region.community >= 0 && r > 12) ?? closed[0])?.region;
}

/** @param {Shot} shot */
function outlineAt(shot, pointX, pointY) {
  const [x, y] = shot.toScene([pointX, pointY]);
  const crosses = ([x0, y0], [x1, y1]) => y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0);
  const crossings = (ring) => ring.filter((point, at) => crosses(point, ring.at(at - 1))).length;
  return shot.scene.outlines.findLast(({ rings }) => rings.reduce((sum, ring) => sum + crossings(ring), 0) % 2)?.community;
}

// `picks` is "any", or the one kind of thing that is asked for: "node" or "edge".
/** @param {Shot} shot @returns {Target} */
export function targetAt(shot, { tags, highlight }, picks, x, y) {
  const { scene } = shot;
  if (picks === "node") return { node: nodeAt(shot, x, y) };
  // A selected node's edges lie on top.
  if (picks === "edge") return { edge: edgeAt(shot, x, y, highlight?.edges) ?? edgeAt(shot, x, y) };
  const tag = tags.find(({ box: [left, top, width, height] }) => x >= left && x <= left + width && y >= top && y <= top + height);
  if (tag) return tag.region ? { region: tag.region } : { community: tag.community };
  const node = nodeAt(shot, x, y, scene.regions.length && shot.unit < FAR_UNIT ? SMALLEST_TARGET : 0);
  if (node !== undefined) return { node };
  const edge = scene.edgeDetails.length ? edgeAt(shot, x, y) : undefined;
  if (edge !== undefined) return { edge };
  // With something selected, a click beside it lets go of it.
  if (highlight?.dims) return {};
  return { region: regionAt(shot, x, y), community: outlineAt(shot, x, y) };
}
