// A camera is the point of the scene at the middle of the view, and the pixels to a unit: {x, y, unit}.

const MAX_FITTED_UNIT = 62; // keeps a tiny network from being blown up
const READABLE_UNIT = 16; // at which a node and its name can be made out
const PLAIN_RADIUS = 0.16; // of the least tied node

const sameCamera = (a, b) => a?.x === b.x && a.y === b.y && a.unit === b.unit;

function mixedCamera(from, to, amount) {
  const unit = from.unit * (to.unit / from.unit) ** amount;
  // Panning in step with the width of the view keeps the destination from swinging out of it.
  const way = Math.abs(to.unit / from.unit - 1) < 0.01 ? amount : (1 / unit - 1 / from.unit) / (1 / to.unit - 1 / from.unit);
  return { x: from.x + way * (to.x - from.x), y: from.y + way * (to.y - from.y), unit };
}

// `discs` are [x, y, radius].
function cameraAround(discs, { width, height }, headroom = 16) {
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
function fittedCamera({ positions, radii, captions, outlines, regions, frame = [] }, size) {
  const discs = positions.map(([x, y], node) => [x, y, Math.max(radii[node], outlines.length ? 1 : 0)]);
  const areas = regions.flatMap(({ circles }) => circles);
  return cameraAround(discs.concat(areas, frame), size, captions.length || regions.length ? 16 : 0);
}

const median = (values) => Float64Array.from(values).sort()[values.length >> 1];

// One node is shown among its neighbours. Of many, the few that lie far from the rest are left outside.
function cameraOn(scene, nodes, size) {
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

// A shot is a scene as a camera sees it: each node's place and radius in pixels, the size and the theme,
// and the overlaps that are `prominent` in it.
function shotOf(scene, camera, { width, height }, theme) {
  const { positions, radii } = scene;
  const { unit } = camera;
  const [left, top] = [width / 2 - camera.x * unit, height / 2 - camera.y * unit];
  const [x, y, r] = [0, 1, 2].map(() => new Float64Array(positions.length));
  // From afar, plain nodes are dots that just touch, and hubs still stand out.
  const dot = Math.max(0.6, Math.min(1.6, 0.45 * unit));
  const hubGain = scene.kind === "nodes" ? 4 : 0;
  for (let node = 0; node < positions.length; node++) {
    x[node] = left + positions[node][0] * unit;
    y[node] = top + positions[node][1] * unit;
    r[node] = Math.max(radii[node] * unit, dot + hubGain * (radii[node] - PLAIN_RADIUS));
  }
  const toScreen = (point) => [left + point[0] * unit, top + point[1] * unit];
  const toScene = (point) => [(point[0] - left) / unit, (point[1] - top) / unit];
  const shot = { scene, camera, unit, width, height, theme, x, y, r, toScreen, toScene };
  return Object.assign(shot, { prominent: enlargeOverlaps(shot) });
}

function isOnScreen({ x, y, r, width, height }, node) {
  return x[node] > -r[node] && x[node] < width + r[node] && y[node] > -r[node] && y[node] < height + r[node];
}
