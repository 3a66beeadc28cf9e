// Names on the canvas: those of the overlaps first, then the communities' tags, then the other nodes.
// A label that would touch another, or cover a node, waits for the user to zoom in.

import { isOnScreen } from "./camera.js";
import { POINTING_UNIT, plainMembers } from "./overlaps.js";
import { regionsInView } from "./painter.js";
import { colourOf, fillOf, membersOf } from "./scene.js";

const CELL = 6;
const MAX_LABELS = 160;
const MAX_LEADERS = 8;
const MAX_SINGLED_OUT = 24; // up to this many boxed nodes are named before the plain ones
const AREA_PER_OVERLAP_NAME = 38_000; // square pixels
const LEADING_DISCS = 12; // on a map, only the names of the largest may cover another disc
const MAX_LABEL_LENGTH = 28;
const AREA_PER_TAG = 26_000; // square pixels
const SMALLEST_NAMED = 11; // the radius of a region
const SMALLEST_NAMED_PART = 42; // and of one inside another
export const FAR_UNIT = 4.5; // pixels; from farther away, nodes are only the dots of their regions
const NAMED_UNIT = 11; // and from this near, those in regions are named
// Above is tried first, then below, the sides, and all between.
const WAYS = [270, 90, 0, 180, 315, 225, 45, 135, 340, 200, 20, 160, 290, 250, 70, 110].map((degrees) => [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180)));
const TAG_GAPS = [5, 14, 28, 46, 70, 100]; // pixels between a community and its tag
const NAME_GAPS = [12, 24, 36]; // and between a hemmed-in overlap and its name

class Occupancy {
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  *#under(left, top, width, height) {
    const lastRow = Math.min(this.rows - 1, Math.floor((top + height) / CELL));
    const lastColumn = Math.min(this.columns - 1, Math.floor((left + width) / CELL));
    for (let row = Math.max(0, Math.floor(top / CELL)); row <= lastRow; row++) {
      for (let column = Math.max(0, Math.floor(left / CELL)); column <= lastColumn; column++) {
        yield row * this.columns + column;
      }
    }
  }

  take(...box) {
    for (const cell of this.#under(...box)) this.cells[cell] = 1;
  }

  isFree(left, top, width, height) {
    if (left < 2 || top < 2 || left + width > this.width - 2 || top + height > this.height - 2) return false;
    for (const cell of this.#under(left, top, width, height)) if (this.cells[cell]) return false;
    return true;
  }
}

const shortened = (text) =>
  text.length > MAX_LABEL_LENGTH ? `${[...text].slice(0, MAX_LABEL_LENGTH - 1).join("")}…` : text;

function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 140 ? "#14181f" : "#ffffff";
}

// The nearest free box of this size, beside one of `starts`: each a point with the way out from it.
// The line that leads to it crosses nothing in `uncrossed`.
function freeBeside(grid, starts, gaps, width, height, uncrossed = null) {
  for (const gap of gaps) {
    for (const [x, y, across, down] of starts) {
      const [touch, longer] = [[x + gap * across, y + gap * down], Math.max(Math.abs(across), Math.abs(down))];
      const box = [touch[0] + ((across / longer - 1) * width) / 2, touch[1] + ((down / longer - 1) * height) / 2, width, height];
      if (!grid.isFree(...box)) continue;
      const steps = Array.from({ length: gap / CELL }, (_, at) => [x + at * CELL * across, y + at * CELL * down, 0, 0]);
      if (steps.every((step) => uncrossed?.isFree(...step) ?? true)) return { box, leader: [[x, y], touch], steps, gap };
    }
  }
  return null;
}

function paintLeader(ctx, points, colour, lineWidth, dashes = []) {
  ctx.beginPath();
  for (const point of points) ctx.lineTo(...point);
  Object.assign(ctx, { strokeStyle: colour, lineWidth });
  ctx.setLineDash(dashes);
  ctx.stroke();
  ctx.setLineDash([]);
}

// Paints a community's name in a box of its colour, on a line from its rim, and returns the box. It covers
// no node, unless there is no room outside and it may go on the `middle` of nodes that are only dots.
/** @param {Shot} shot */
function paintTag(ctx, shot, { taken, busy, tags }, { text, colour, size = 13, isLeading = true }, rim, middle = null) {
  const { theme } = shot;
  const [name, height] = [shortened(text), size + 6];
  ctx.font = `${isLeading ? 600 : 400} ${size}px ${theme.font}`;
  const width = ctx.measureText(name).width + 12;
  const beside = freeBeside(busy, rim, TAG_GAPS, width, height, tags);
  const onTop = middle && [middle[0] - width / 2, middle[1] - height / 2, width, height];
  const box = beside?.box ?? (onTop && taken.isFree(...onTop) && onTop);
  if (!box) return null;
  for (const grid of [taken, busy, tags]) grid.take(...box);
  for (const step of beside?.steps ?? []) busy.take(...step);
  if (beside) paintLeader(ctx, beside.leader, colour, 1.5, [1.5, 2]); // dotted, or it would pass for an edge
  ctx.beginPath();
  ctx.roundRect(...box, 4);
  Object.assign(ctx, { globalAlpha: 0.88, fillStyle: theme.background });
  ctx.fill();
  Object.assign(ctx, { globalAlpha: 1, strokeStyle: colour, lineWidth: isLeading ? 1.6 : 1, fillStyle: theme.text });
  ctx.stroke();
  ctx.fillText(name, box[0] + width / 2, box[1] + height / 2);
  return box;
}

// The outermost point of some discs, [x, y, radius] in pixels, along each of the WAYS, with that way.
function rimOf(discs) {
  return WAYS.map(([across, down]) => {
    const reach = ([x, y, radius]) => across * x + down * y + radius;
    const [x, y, radius] = discs.reduce((best, disc) => (reach(disc) > reach(best) ? disc : best));
    return [x + across * radius, y + down * radius, across, down];
  });
}

// The communities that the strongest overlaps join, which are tagged first.
function joinedByStrongest({ scene, prominent }) {
  const leading = new Set(prominent.slice(0, MAX_LEADERS));
  return new Set(scene.overlaps.filter(([node]) => leading.has(node)).map(([, community]) => community));
}

/** @param {Shot} shot */
function paintCaptions(ctx, shot, grids, isWanted) {
  const { scene } = shot;
  const plain = plainMembers(scene);
  const joined = joinedByStrongest(shot);
  const captions = scene.captions.toSorted((a, b) => Number(joined.has(b.community)) - Number(joined.has(a.community)));
  return captions.flatMap(({ community, text, x, y }) => {
    const members = (plain.get(community) ?? [...membersOf(scene, community)]).filter((node) => isOnScreen(shot, node));
    if (!isWanted(community) || !members.length) return [];
    const wanted = shot.toScreen([x, y]);
    const away = (point) => Math.hypot(point[0] - wanted[0], point[1] - wanted[1]);
    const rim = rimOf(members.map((node) => [shot.x[node], shot.y[node], shot.r[node]])).sort((a, b) => away(a) - away(b));
    const box = paintTag(ctx, shot, grids, { text, colour: colourOf(scene, community), size: scene.captions.length > 12 ? 11 : 13 }, rim);
    return box ? [{ box, community }] : [];
  });
}

const around = (shot, node, half) => [shot.x[node] - half, shot.y[node] - half, 2 * half, 2 * half];

/** @param {Shot} shot */
function nodesOccupancy(shot, nodes) {
  const grid = new Occupancy(shot.width, shot.height);
  for (const node of nodes) if (isOnScreen(shot, node)) grid.take(...around(shot, node, 0.7 * shot.r[node]));
  return grid;
}

// From afar the broadest regions are named first. Nearer, those of broader levels give way.
/** @param {Shot} shot */
function paintRegionNames(ctx, shot, grids, isWanted) {
  const isMap = shot.scene.kind === "communities";
  const isFar = isMap || shot.unit < FAR_UNIT;
  const smallest = ({ depth, level }) => ((isFar ? depth && (level || isMap) : level) ? SMALLEST_NAMED_PART : SMALLEST_NAMED);
  const named = regionsInView(shot).filter(({ region, r }) => isWanted(region.community) && r >= smallest(region) && (isFar || region.level >= 0));
  const joined = joinedByStrongest(shot);
  const urgency = ({ region }) => Math.abs(region.level) - (joined.has(region.community) ? 0.5 : 0);
  if (!isMap && (!isFar || named.some(({ region }) => !region.level))) named.sort((a, b) => urgency(a) - urgency(b) || b.region.size - a.region.size);
  const tags = [];
  for (const { region, x, y, r } of named.slice(0, MAX_LABELS)) {
    if (tags.length >= (shot.width * shot.height) / AREA_PER_TAG) break;
    if (region.level < 0 && !isMap && tags.some((tag) => !tag.region.level)) continue;
    const isLeading = isMap ? !region.depth : region.level <= 0;
    const tag = { text: region.text, colour: colourOf(shot.scene, region.tint), size: isLeading && (isFar || named.length <= 12) ? 12 : 11, isLeading };
    const rim = isMap && r < SMALLEST_NAMED_PART ? [] : rimOf(region.circles.map((circle) => [...shot.toScreen(circle), circle[2] * shot.unit]));
    const box = paintTag(ctx, shot, grids, tag, rim, isFar ? [x, y] : null);
    if (box) tags.push({ box, region });
  }
  return tags;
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

// `taken` holds the labels so far and the overlaps, and `busy` those and all nodes. A leading node's name
// may cover plain nodes, and an overlap's may also move out on a line.
/** @param {Shot} shot */
function paintNameBeside(ctx, shot, node, { taken, busy }, leads) {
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
  const place = near(busy, [gap]) ?? (leads ? near(taken, isOverlap ? [gap, ...NAME_GAPS] : [gap]) : null);
  if (!place) return false;
  const [left, top] = place.box;
  for (const grid of [taken, busy]) grid.take(left - 2, top - 1, width + 4, 13);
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
  const grids = { taken: nodesOccupancy(shot, overlaps), busy: nodesOccupancy(shot, highlight?.ofOverlaps ? ranked : lit), tags: nodesOccupancy(shot, []) };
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
  for (const node of first) grids.taken.take(...around(shot, node, 0.7 * shot.r[node]));
  for (const node of first) paintNameBeside(ctx, shot, node, grids, node === centre || overlaps.indexOf(node) < quota || !shot.scene.pointers);
  // Another name right beside one of those would be taken for its own.
  if (!areShort(shot.scene.names)) for (const node of first) for (const grid of [grids.taken, grids.busy]) grid.take(...around(shot, node, shot.r[node] + 6));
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
  for (const node of inside) grids.taken.take(...around(shot, node, 0.7 * shot.r[node]));
  for (const [rank, node] of tried.entries()) {
    if (inside.has(node)) continue;
    const isHub = !led.has(communities[node]) && led.size < MAX_LEADERS - labelCount / 2 && radii[node] > hubRadius;
    if (isHub) led.add(communities[node]);
    const leads = kind === "communities" ? rank < LEADING_DISCS : isHub;
    if (allowance > 0 && paintNameBeside(ctx, shot, node, grids, leads)) allowance--;
  }
}
