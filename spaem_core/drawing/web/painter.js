// Paints a shot's regions, outlines and nodes on a canvas, in screen pixels.

import { paintArrows } from "./arrows.js";
import { isOnScreen } from "./camera.js";
import { edgeStyle, edgesInView, paintEdges } from "./edges.js";
import { paintPointers } from "./overlaps.js";
import { colourOf, endsOf, fillOf, isHeavy } from "./scene.js";

const TURN = 2 * Math.PI;
const DOT = 1.5; // pixels; a smaller node is a plain square of its colour
const AREA_PER_BOX = 500; // square pixels; with less, the boxes around nodes grow fainter
const SMALLEST_PIE = 2.5;
const SMALLEST_RING = 3.2; // in a heavy scene, where rings on dots would hide the colours
const SMALLEST_REGION = 5;

// Starts the path of a node's shape. A disc has no corners.
function traceShape(ctx, x, y, radius, corners = null) {
  ctx.beginPath();
  if (!corners?.length) return ctx.arc(x, y, radius, 0, TURN);
  for (const corner of corners) ctx.lineTo(x + radius * corner[0], y + radius * corner[1]);
  ctx.closePath();
}

// The regions that are in view and large enough to tell apart, each with its bounds on screen.
/** @param {Shot} shot */
export function regionsInView(shot) {
  const seen = [];
  for (const region of shot.scene.regions) {
    const r = region.bounds[2] * shot.unit;
    if (r < SMALLEST_REGION) continue;
    const [x, y] = shot.toScreen(region.bounds);
    if (x > -r && x < shot.width + r && y > -r && y < shot.height + r) seen.push({ region, x, y, r });
  }
  return seen;
}

/** @param {Shot} shot */
export function paintRegions(ctx, shot) {
  for (const { region, r } of regionsInView(shot)) {
    // A region fades as the view enters it.
    const presence = Math.min(1, (1.5 * shot.height) / r - 1);
    if (presence <= 0) continue;
    ctx.beginPath();
    for (const circle of region.circles) {
      const [[x, y], radius] = [shot.toScreen(circle), circle[2] * shot.unit];
      ctx.moveTo(x + radius, y);
      ctx.arc(x, y, radius, 0, TURN);
    }
    ctx.globalAlpha = (region.depth ? 0.07 : 0.13) * presence;
    ctx.fillStyle = colourOf(shot.scene, region.tint);
    ctx.fill();
    if (shot.scene.kind === "nodes") continue;
    Object.assign(ctx, { globalAlpha: 0.6 * presence, strokeStyle: ctx.fillStyle, lineWidth: region.depth ? 0.6 : 1.5 });
    ctx.stroke();
  }
}

/** @param {Shot} shot */
export function paintOutlines(ctx, shot) {
  ctx.lineWidth = 1.5;
  for (const { community, rings } of shot.scene.outlines) {
    ctx.beginPath();
    for (const ring of rings) {
      ring.forEach((point, index) => ctx[index ? "lineTo" : "moveTo"](...shot.toScreen(point)));
      ctx.closePath();
    }
    ctx.fillStyle = ctx.strokeStyle = colourOf(shot.scene, community);
    ctx.globalAlpha = 0.14;
    ctx.fill("evenodd");
    ctx.globalAlpha = 0.5;
    ctx.stroke();
  }
}

// A `seam` is the colour of a line between the slices, which parts two shades of one hue.
/** @param {Scene} scene */
function paintPie(ctx, scene, node, x, y, radius, seam = null) {
  let angle = -TURN / 4;
  for (const [community, share] of (scene.pies[node] && scene.slices ? scene.slices : scene.shares)[node]) {
    ctx.fillStyle = colourOf(scene, community);
    ctx.beginPath();
    ctx.moveTo(x, y);
    ctx.arc(x, y, radius, angle, (angle += share * TURN));
    ctx.fill();
    if (!seam) continue;
    ctx.lineTo(x, y);
    Object.assign(ctx, { strokeStyle: seam, lineWidth: 1, lineJoin: "round" });
    ctx.stroke();
  }
}

/** @param {Shot} shot */
function paintNode(ctx, shot, node, asPie) {
  const { scene, theme } = shot;
  const [x, y, radius] = [shot.x[node], shot.y[node], shot.r[node]];
  const corners = scene.shapes && scene.shapeCorners[scene.shapes[node]];
  const fill = (reach, colour) => {
    traceShape(ctx, x, y, reach, corners);
    ctx.fillStyle = colour;
    ctx.fill();
  };
  if (radius > 4) fill(radius + (scene.firm[node] ? Math.min(2.4, 0.2 * radius) : 1.2), theme.background);
  fill(radius, fillOf(scene, node));
  if (asPie && !scene.fills && radius >= SMALLEST_PIE) {
    if (corners?.length) {
      ctx.save();
      ctx.clip();
      paintPie(ctx, scene, node, x, y, 1.6 * radius);
      ctx.restore();
    } else paintPie(ctx, scene, node, x, y, radius, scene.firm[node] && radius > 6 && theme.background);
  }
  if (scene.firm[node] && (radius >= SMALLEST_RING || !isHeavy(scene))) {
    const line = Math.min(2.4, 0.2 * radius);
    Object.assign(ctx, { strokeStyle: theme.text, lineWidth: line });
    traceShape(ctx, x, y, radius + line, corners);
    ctx.stroke();
  }
}

// With `pointing`, the overlaps point at their communities.
/** @param {Shot} shot */
export function paintNodes(ctx, shot, nodes, pointing = false) {
  const { scene, x, y, r } = shot;
  const [prominent, inFront] = [new Set(shot.prominent), []];
  const dots = new Map(); // by colour, because setting one costs more than painting a dot
  const [larger, boxed] = [[], []];
  ctx.globalAlpha = 1;
  for (const node of nodes) {
    if (!isOnScreen(shot, node)) continue;
    if (scene.marked[node]) boxed.push(node);
    if (prominent.has(node)) inFront.push(node);
    else if (r[node] >= DOT) larger.push(node);
    else if (!dots.get(fillOf(scene, node))?.push(node)) dots.set(fillOf(scene, node), [node]);
  }
  for (const [colour, group] of dots) {
    ctx.fillStyle = colour;
    for (const node of group) ctx.fillRect(x[node] - 0.89 * r[node], y[node] - 0.89 * r[node], 1.78 * r[node], 1.78 * r[node]);
  }
  for (const node of larger) paintNode(ctx, shot, node, scene.pies[node]);
  if (pointing) paintPointers(ctx, shot);
  ctx.globalAlpha = 1;
  for (const node of inFront) paintNode(ctx, shot, node, true);
  // Many boxes are kept light, or they would bury the nodes.
  const isCrowd = boxed.length > 60;
  const room = (shot.width * shot.height) / boxed.length;
  const lineWidth = isCrowd ? 0.8 * Math.min(1, Math.max(0.2, room / AREA_PER_BOX)) : 1.6;
  Object.assign(ctx, { strokeStyle: shot.theme.text, lineWidth });
  for (const node of boxed) {
    const half = r[node] + (isCrowd ? 1 : 3);
    ctx.strokeRect(x[node] - half, y[node] - half, 2 * half, 2 * half);
  }
}

/** @param {Shot} shot */
export function paintHighlight(ctx, shot, { nodes, edges, centre, community, dims, ofOverlaps }) {
  const seen = edgesInView(shot, edges);
  // A community's edges, or those of all overlaps, are drawn as a scene of their own. Others are bold.
  const isBold = community === undefined && !ofOverlaps;
  const usual = edgeStyle(shot, isBold ? shot.scene.edgeSplits.length : seen.length);
  const boldness = shot.scene.kind === "communities" || edges.length > 60 ? 1.2 : dims ? 2 : 3;
  const bold = { opacity: edges.length > 200 ? 0.45 : 0.95, thickness: boldness * usual.thickness };
  paintEdges(ctx, shot, seen, isBold ? bold : usual);
  paintArrows(ctx, shot, seen, 1);
  paintNodes(ctx, shot, nodes, ofOverlaps);
  if (centre === undefined) return;
  Object.assign(ctx, { globalAlpha: 0.25, fillStyle: shot.theme.text });
  traceShape(ctx, shot.x[centre], shot.y[centre], shot.r[centre] + 10);
  ctx.fill();
  ctx.globalAlpha = 1;
  paintNode(ctx, shot, centre, true);
}

// The edge that a click would pick, or would add between `from` and the node under the pointer.
/** @param {Shot} shot */
export function paintProposal(ctx, shot, { x, y, node, edge }, from) {
  const ends = edge === undefined ? [from, node] : endsOf(shot.scene, edge);
  if (ends[0] === undefined) return;
  Object.assign(ctx, { strokeStyle: shot.theme.text, lineWidth: 3, lineCap: "round", globalAlpha: 0.8 });
  ctx.setLineDash(edge === undefined ? [2, 7] : []);
  ctx.beginPath();
  for (const end of ends) ctx.lineTo(shot.x[end] ?? x, shot.y[end] ?? y);
  ctx.stroke();
}
