// A camera is the point of the scene at the middle of the view, and the pixels to a unit: {x, y, unit}.

import { highlightOf } from "./scene.js";

const MAX_FITTED_UNIT = 62; // keeps a tiny network from being blown up
const TAG_HEADROOM = 16; // pixels above and below, for the names of communities
const BUTTON_HEADROOM = 32; // a map's discs are large, and would reach under the zoom buttons
const READABLE_UNIT = 16; // at which a node and its name can be made out

export const sameCamera = (a, b) => a?.x === b.x && a.y === b.y && a.unit === b.unit;

export function mixedCamera(from, to, amount) {
  const unit = from.unit * (to.unit / from.unit) ** amount;
  // Panning in step with the width of the view keeps the destination from swinging out of it.
  const way = Math.abs(to.unit / from.unit - 1) < 0.01 ? amount : (1 / unit - 1 / from.unit) / (1 / to.unit - 1 / from.unit);
  return { x: from.x + way * (to.x - from.x), y: from.y + way * (to.y - from.y), unit };
}

// `discs` are [x, y, radius].
export function cameraAround(discs, { width, height }, headroom = TAG_HEADROOM) {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [x, y, radius] of discs) {
    left = Math.min(left, x - radius);
    right = Math.max(right, x + radius);
    top = Math.min(top, y - radius);
    bottom = Math.max(bottom, y + radius);
  }
  const margin = Math.min(26, width / 30);
  const room = Math.min((width - 2 * margin) / (right - left), (height - 2 * (margin + headroom)) / (bottom - top));
  return { x: (left + right) / 2, y: (top + bottom) / 2, unit: Math.max(0.01, Math.min(MAX_FITTED_UNIT, room)) };
}

// A `frame` of further discs keeps the camera the same for a series of scenes.
export function fittedCamera({ kind, positions, radii, captions, outlines, regions, frame = [] }, size) {
  const discs = positions.map(([x, y], node) => [x, y, Math.max(radii[node], outlines.length ? 1 : 0)]);
  const areas = regions.flatMap(({ circles }) => circles);
  const hasTags = captions.length || regions.length;
  return cameraAround(discs.concat(areas, frame), size, kind === "communities" ? BUTTON_HEADROOM : hasTags ? TAG_HEADROOM : 0);
}

export const median = (values) => Float64Array.from(values).sort()[values.length >> 1];

// One node is shown among its neighbours. Of many, the few that lie far from the rest are left outside.
/** @param {Scene} scene */
export function cameraOn(scene, nodes, size) {
  const isOne = nodes.length === 1;
  const shown = isOne ? [...highlightOf(scene, { node: scene.ids[nodes[0]] }).nodes] : nodes;
  const [x, y] = [0, 1].map((axis) => median(nodes.map((node) => scene.positions[node][axis])));
  const distance = (node) => Math.hypot(scene.positions[node][0] - x, scene.positions[node][1] - y);
  const reach = 2.5 * median(shown.map(distance)) + 2;
  const discs = shown.filter((node) => distance(node) <= reach).map((node) => [...scene.positions[node], scene.radii[node] + 1]);
  const mirrored = isOne ? discs.map((disc) => [2 * x - disc[0], 2 * y - disc[1], disc[2]]) : [];
  const camera = cameraAround(discs.concat(mirrored), size);
  return { ...camera, unit: Math.max(camera.unit, fittedCamera(scene, size).unit, isOne ? READABLE_UNIT : 0) };
}

export function isOnScreen({ x, y, r, width, height }, node) {
  return x[node] > -r[node] && x[node] < width + r[node] && y[node] > -r[node] && y[node] < height + r[node];
}
