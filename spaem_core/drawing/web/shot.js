// A shot is a scene as a camera sees it: each node's place and radius in pixels, the size and the theme,
// and the overlaps that are `prominent` in it.

import { enlargeOverlaps } from "./overlaps.js";

const PLAIN_RADIUS = 0.16; // of the least connected node, as in `node_radii`

/** @param {Scene} scene @param {Camera} camera @returns {Shot} */
export function shotOf(scene, camera, { width, height }, theme) {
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
  const shot = { scene, camera, unit, width, height, theme, x, y, r, toScreen, toScene, prominent: [] };
  return Object.assign(shot, { prominent: enlargeOverlaps(shot) });
}
