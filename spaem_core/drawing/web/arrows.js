// Paints an arrowhead where a directed edge meets the node that it runs to.

import { colourOf } from "./scene.js";

const MAX_ARROWS = 6000; // edges; more would be one blot, so their arrows wait for a closer view

/** @param {Shot} shot */
export function paintArrows(ctx, shot, edges, opacity) {
  const { scene, x, y, r } = shot;
  if (!scene.edgeHeads || edges.length > MAX_ARROWS) return;
  const usual = Math.max(edges.length > 300 ? 5 : 8, Math.min(12, shot.unit / 3));
  const paths = new Map();
  for (const edge of edges) {
    const length = usual * Math.sqrt(Math.max(1, scene.edgeWidths[edge])); // or a heavy edge would hide its head
    for (const end of [0, 1]) {
      if (!(scene.edgeHeads[edge] & (1 << end))) continue;
      const [to, from] = [scene.edgeEnds[2 * edge + end], scene.edgeEnds[2 * edge + 1 - end]];
      const distance = Math.hypot(x[from] - x[to], y[from] - y[to]);
      if (distance < r[to] + r[from] + length) continue;
      const [dx, dy] = [(x[from] - x[to]) / distance, (y[from] - y[to]) / distance];
      const [tip, base, half] = [r[to] + 1, r[to] + 1 + length, 0.42 * length];
      const community = scene.edgeCommunities[2 * edge + end];
      if (!paths.has(community)) paths.set(community, new Path2D());
      const path = paths.get(community);
      path.moveTo(x[to] + dx * tip, y[to] + dy * tip);
      path.lineTo(x[to] + dx * base - dy * half, y[to] + dy * base + dx * half);
      path.lineTo(x[to] + dx * base + dy * half, y[to] + dy * base - dx * half);
    }
  }
  ctx.globalAlpha = opacity;
  for (const [community, path] of paths) {
    ctx.fillStyle = colourOf(scene, community);
    ctx.fill(path);
  }
}
