// The names of communities and regions, each in a box of its colour. labels.js says what the `grids` are.

import { isOnScreen } from "./camera.js";
import { MAX_LABELS, WAYS, freeBeside, paintLeader, shortened } from "./label_room.js";
import { plainMembers } from "./overlaps.js";
import { regionsInView } from "./painter.js";
import { colourOf, membersOf } from "./scene.js";

const STRONGEST = 8; // overlaps, whose communities are tagged first
const AREA_PER_TAG = 26_000; // square pixels
export const SMALLEST_NAMED = 11; // the radius of a region
const SMALLEST_NAMED_PART = 42; // and of one inside another
export const FAR_UNIT = 4.5; // pixels; from farther away, nodes are only the dots of their regions
const TAG_GAPS = [5, 14, 28, 46, 70, 100]; // pixels between a community and its tag

// Paints a community's name in a box of its colour, on a line from its rim, and returns the box. It covers
// no node, unless there is no room outside and it may go on the `middle` of nodes that are only dots.
/** @param {Shot} shot */
function paintTag(ctx, shot, { reserved, occupied, tags }, { text, colour, size = 13, isLeading = true }, rim, middle = null) {
  const { theme } = shot;
  const [name, height] = [shortened(text), size + 6];
  ctx.font = `${isLeading ? 600 : 400} ${size}px ${theme.font}`;
  const width = ctx.measureText(name).width + 12;
  const beside = freeBeside(occupied, rim, TAG_GAPS, width, height, tags);
  const onTop = middle && [middle[0] - width / 2, middle[1] - height / 2, width, height];
  const box = beside?.box ?? (onTop && reserved.isFree(...onTop) && onTop);
  if (!box) return null;
  for (const grid of [reserved, occupied, tags]) grid.take(...box);
  for (const step of beside?.steps ?? []) occupied.take(...step);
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

function joinedByStrongest({ scene, prominent }) {
  const leading = new Set(prominent.slice(0, STRONGEST));
  return new Set(scene.overlaps.filter(([node]) => leading.has(node)).map(([, community]) => community));
}

/** @param {Shot} shot */
export function paintCaptions(ctx, shot, grids, isWanted) {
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

// From afar the broadest regions are named first. Nearer, those of broader levels give way.
/** @param {Shot} shot */
export function paintRegionNames(ctx, shot, grids, isWanted) {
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
