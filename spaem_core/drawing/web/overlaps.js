// Brings the overlapping nodes to the front: large enough to read, each pointing at the communities it is in.
// export/printed_overlaps.py does the same in print.

import { isOnScreen, median } from "./camera.js";
import { colourOf, edgesWhere } from "./scene.js";

const PROMINENT_RADII = [9, 6.5, 5]; // pixels; a node gets the first that leaves the stronger overlaps uncovered
const LEADING_OVERLAPS = 24; // only so many get the first of those
const MAX_POINTERS = 48;
const PROMINENT_AREA = 0.03; // the part of the view that enlarged nodes may take
const MAX_PROMINENT_TRIED = 1500;
export const POINTING_UNIT = 18; // pixels; from nearer, the edges themselves show what a node joins

// Enlarges the overlaps in view, from the strongest, while there is room. Returns those that stand out.
/** @param {Shot} shot */
export function enlargeOverlaps(shot) {
  const { scene, x, y, r, width, height } = shot;
  const scale = Math.min(1, Math.min(width, height) / 450);
  const prominent = [];
  let area = PROMINENT_AREA * width * height;
  for (const node of scene.strongest.filter((each) => isOnScreen(shot, each)).slice(0, MAX_PROMINENT_TRIED)) {
    const room = Math.min(...prominent.map((other) => Math.hypot(x[node] - x[other], y[node] - y[other]) - r[other]));
    const radius = PROMINENT_RADII.slice(prominent.length < LEADING_OVERLAPS ? 0 : 1).find((each) => scale * each <= room) ?? 0;
    if (!radius && r[node] < PROMINENT_RADII.at(-1)) continue;
    r[node] = Math.max(r[node], scale * radius);
    prominent.push(node);
    if ((area -= Math.PI * (scale * radius) ** 2) < 0) break;
  }
  return prominent;
}

// For each overlapping node, the communities that it is in.
/** @param {Scene} scene */
function communitiesOfOverlaps(scene) {
  const joined = new Map(scene.strongest.map((node) => [node, []]));
  for (const [node, community] of scene.overlaps) joined.get(node)?.push(community);
  return joined;
}

// For each community, the nodes that are in it alone.
export function plainMembers({ communities, pies }) {
  const members = new Map();
  communities.forEach((community, node) => pies[node] || (members.get(community)?.push(node) ?? members.set(community, [node])));
  return members;
}

// A wedge, which cannot be taken for an edge, from each of the strongest overlaps to each of its communities.
/** @param {Shot} shot */
export function paintPointers(ctx, shot) {
  const { scene, x, y, r } = shot;
  if (shot.unit >= POINTING_UNIT || !scene.pointers || !shot.prominent.length) return;
  const [joined, members, middles] = [communitiesOfOverlaps(scene), plainMembers(scene), new Map()];
  const middleOf = (community) => {
    if (!middles.has(community)) middles.set(community, [x, y].map((axis) => median(members.get(community).map((node) => axis[node]))));
    return middles.get(community);
  };
  const pointers = shot.prominent.flatMap((node) => joined.get(node).map((community) => [node, community]));
  const firstLeftOut = pointers[MAX_POINTERS]?.[0]; // a node gets all of its pointers or none
  for (const [rank, [node, community]] of [...pointers.slice(0, MAX_POINTERS).entries()].reverse()) {
    if (node === firstLeftOut || !members.has(community)) continue;
    const [tipX, tipY] = middleOf(community);
    const half = (0.55 * r[node]) / (Math.hypot(tipX - x[node], tipY - y[node]) || 1);
    const [acrossX, acrossY] = [(y[node] - tipY) * half, (tipX - x[node]) * half];
    ctx.beginPath();
    ctx.moveTo(x[node] + acrossX, y[node] + acrossY);
    ctx.lineTo(tipX, tipY);
    ctx.lineTo(x[node] - acrossX, y[node] - acrossY);
    Object.assign(ctx, { globalAlpha: 0.75 - rank / 120, fillStyle: colourOf(scene, community) });
    ctx.fill();
  }
}

// What stays when the rest is faded: the overlaps, with their edges into the communities that they join.
/** @param {Scene} scene */
export function overlapsHighlight(scene) {
  const joined = communitiesOfOverlaps(scene);
  const leadsAcross = (a, b) => scene.communities[a] !== scene.communities[b] && joined.get(a)?.includes(scene.communities[b]);
  const edges = edgesWhere(scene, (a, b) => leadsAcross(a, b) || leadsAcross(b, a));
  return { ofOverlaps: true, nodes: new Set(scene.strongest), edges };
}
