// Names on the canvas: those of the overlaps first, then the communities' tags, then the other nodes.
// A label that would touch another, or cover a node, waits for the user to zoom in.
//
// Three `grids` record what is in the way. `reserved` holds what no label may cover: the labels so far and
// the overlaps. `occupied` holds those and all other nodes, and `tags` the communities' tags alone.

import { isOnScreen } from "./camera.js";
import { MAX_LABELS, WAYS, freeBeside, nodeBox, occupiedBy, paintLeader, shortened } from "./label_room.js";
import { POINTING_UNIT } from "./overlaps.js";
import { fillOf } from "./scene.js";
import { SMALLEST_NAMED, paintCaptions, paintRegionNames } from "./tags.js";

const MAX_HUBS = 8; // whose names may cover plain nodes
const MAX_SINGLED_OUT = 24; // up to this many boxed nodes are named before the plain ones
const AREA_PER_OVERLAP_NAME = 38_000; // square pixels
const LEADING_DISCS = 12; // on a map, only the names of the largest may cover another disc
const NAMED_UNIT = 11; // pixels; from this near, the nodes in regions are named
const NAME_GAPS = [12, 24, 36]; // pixels between a hemmed-in overlap and its name

function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 140 ? "#14181f" : "#ffffff";
}

/** @param {Shot} shot */
function paintNameInside(ctx, shot, node) {
  const { scene } = shot;
  const [name, radius] = [scene.names[node], shot.r[node]];
  if (radius < 5 + 1.8 * name.length || (scene.pies[node] && !scene.fills)) return false;
  ctx.font = `600 ${Math.min(15, Math.round(radius * 1.15))}px ${shot.theme.font}`;
  ctx.fillStyle = inkOn(fillOf(scene, node));
  ctx.fillText(name, shot.x[node], shot.y[node] + 0.5);
  return true;
}

// A community's name on its disc, over up to three lines.
/** @param {Shot} shot */
function paintNameOnDisc(ctx, shot, node) {
  const room = 1.75 * shot.r[node];
  ctx.font = `600 12px ${shot.theme.font}`;
  const fits = (text) => ctx.measureText(text).width < room;
  const lines = [];
  for (const word of shot.scene.names[node].split(" ")) {
    lines.push(lines.length && fits(`${lines.at(-1)} ${word}`) ? `${lines.pop()} ${word}` : word);
  }
  if (lines.length > Math.min(3, room / 17) || !lines.every(fits)) return false;
  ctx.fillStyle = inkOn(fillOf(shot.scene, node));
  lines.forEach((line, at) => ctx.fillText(line, shot.x[node], shot.y[node] + 13 * (at - (lines.length - 1) / 2)));
  return true;
}

// The name of a node that `leads` may cover plain nodes, and an overlap's may also move out on a line.
/** @param {Shot} shot */
function paintNameBeside(ctx, shot, node, { reserved, occupied }, leads) {
  const { scene, theme } = shot;
  const [text, isOverlap] = [shortened(scene.names[node]), shot.prominent.includes(node)];
  ctx.font = `${isOverlap ? 700 : leads ? 600 : 400} ${isOverlap ? 14 : 13}px ${theme.font}`;
  const [width, reach] = [ctx.measureText(text).width + 2, shot.r[node] + (scene.firm[node] ? 3 : 1)];
  const ways = [WAYS[1], WAYS[2], WAYS[3], WAYS[0], ...(leads ? WAYS.slice(4) : [])];
  const starts = ways.map(([across, down]) => [shot.x[node] + reach * across, shot.y[node] + reach * down, across, down]);
  const near = (grid, gaps) => freeBeside(grid, starts, gaps, width, 11);
  // Among other overlaps, only a line says whose name it is.
  const isAmongOthers = isOverlap && shot.prominent.some((other) => other !== node && Math.hypot(shot.x[other] - shot.x[node], shot.y[other] - shot.y[node]) < 3 * reach + 8);
  const gap = isAmongOthers ? 8 : 4;
  const place = near(occupied, [gap]) ?? (leads ? near(reserved, isOverlap ? [gap, ...NAME_GAPS] : [gap]) : null);
  if (!place) return false;
  const [left, top] = place.box;
  for (const grid of [reserved, occupied]) grid.take(left - 2, top - 1, width + 4, 13);
  if (place.gap > 4) paintLeader(ctx, place.leader, theme.text, 1.5);
  Object.assign(ctx, { strokeStyle: theme.background, lineWidth: isOverlap ? 4.5 : 3.5, fillStyle: theme.text });
  ctx.strokeText(text, left + width / 2, top + 6);
  ctx.fillText(text, left + width / 2, top + 6);
  return true;
}

// `ranked` lists the nodes from the most deserving of a label to the least. Returns the tags.
/** @param {Shot} shot */
export function paintLabels(ctx, shot, ranked, highlight) {
  const { kind, regions, marked } = shot.scene;
  Object.assign(ctx, { textAlign: "center", textBaseline: "middle", lineJoin: "round", globalAlpha: 1 });
  const isLit = (node) => !highlight?.dims || highlight.nodes.has(node);
  const lit = ranked.filter((node) => isLit(node) && isOnScreen(shot, node));
  const overlaps = shot.prominent.filter(isLit);
  const grids = { reserved: occupiedBy(shot, overlaps), occupied: occupiedBy(shot, highlight?.ofOverlaps ? ranked : lit), tags: occupiedBy(shot, []) };
  const named = paintFirstNames(ctx, shot, grids, highlight?.centre, overlaps, lit);
  const wanted = new Set(highlight?.ofOverlaps ? shot.scene.overlaps.map(([, community]) => community) : [highlight?.community]);
  const isWanted = (community) => !highlight?.dims || wanted.has(community);
  const tags = [...paintCaptions(ctx, shot, grids, isWanted), ...paintRegionNames(ctx, shot, grids, isWanted)];
  // Beside the names of the overlaps, others would be taken for theirs.
  const isFar = (node) => (kind === "nodes" ? shot.unit < NAMED_UNIT && (regions.length || overlaps.length) && !marked[node] : regions.length && shot.r[node] < SMALLEST_NAMED);
  const rest = lit.filter((node) => !named.has(node) && ((highlight?.dims && !highlight.ofOverlaps) || !isFar(node)));
  paintOtherNames(ctx, shot, grids, rest, tags.length + named.size);
  return tags;
}

// The selected node, the strongest overlaps and a few boxed nodes are named before anything else.
/** @param {Shot} shot */
function paintFirstNames(ctx, shot, grids, centre, overlaps, lit) {
  const boxed = lit.filter((node) => shot.scene.marked[node]);
  const hasRoom = shot.unit >= POINTING_UNIT || !shot.scene.pointers;
  const quota = (shot.width * shot.height) / AREA_PER_OVERLAP_NAME;
  const first = new Set([
    ...(centre === undefined ? [] : [centre]),
    ...overlaps.slice(0, hasRoom ? MAX_LABELS : quota),
    ...(boxed.length <= MAX_SINGLED_OUT && shot.height > 280 ? boxed : []),
  ]);
  for (const node of first) grids.reserved.take(...nodeBox(shot, node));
  for (const node of first) paintNameBeside(ctx, shot, node, grids, node === centre || overlaps.indexOf(node) < quota || !shot.scene.pointers);
  // Another name right beside one of those would be taken for its own.
  if (!areShort(shot.scene.names)) for (const node of first) for (const grid of [grids.reserved, grids.occupied]) grid.take(...nodeBox(shot, node, 6));
  return first;
}

const areShort = (names) => names.every((name) => name.length <= 3);

/** @param {Shot} shot */
function paintOtherNames(ctx, shot, grids, nodes, labelCount) {
  const { names, radii, communities, kind } = shot.scene;
  const [led, fitInside] = [new Set(), areShort(names)];
  const hubRadius = 1.3 * radii[nodes[nodes.length >> 1]];
  // In a crowd, only the leaders are named until there is room for more.
  let allowance = nodes.length <= 70 ? MAX_LABELS : Math.round((shot.width * shot.height) / 15000) - labelCount;
  const tried = nodes.slice(0, 4 * MAX_LABELS);
  const inside = new Set(tried.filter((node) => (fitInside && paintNameInside(ctx, shot, node)) || (kind === "communities" && paintNameOnDisc(ctx, shot, node))));
  for (const node of inside) grids.reserved.take(...nodeBox(shot, node));
  for (const [rank, node] of tried.entries()) {
    if (inside.has(node)) continue;
    const isHub = !led.has(communities[node]) && led.size < MAX_HUBS - labelCount / 2 && radii[node] > hubRadius;
    if (isHub) led.add(communities[node]);
    const leads = kind === "communities" ? rank < LEADING_DISCS : isHub;
    if (allowance > 0 && paintNameBeside(ctx, shot, node, grids, leads)) allowance--;
  }
}
