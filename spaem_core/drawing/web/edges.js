// Paints edges: a few as strokes, and a crowd pixel by pixel, which is many times faster without a GPU.

import { colourOf, isHeavy } from "./scene.js";

export const MAX_STROKED = 2500;
const FULL_INK_LENGTH = 60; // pixels; a longer edge of a crowd is fainter, or it would bury the short ones
const MAX_BOLD_DISCS = 80; // on a map with more, links are kept faint
const EDGES_AT_ONCE = 2000;

// In a heavy scene, an edge that only passes by says nothing about what is in view.
/** @param {Shot} shot */
export function edgesInView(shot, edges = shot.scene.edgeSplits.keys()) {
  const { scene, x, y, width, height } = shot;
  if (!isHeavy(scene)) return [...edges];
  const isNear = new Uint8Array(x.length).map((_, node) => Number(Math.abs(x[node] / width - 0.5) < 0.6 && Math.abs(y[node] / height - 0.5) < 0.6));
  const kept = [];
  for (const edge of edges) if (isNear[scene.edgeEnds[2 * edge]] || isNear[scene.edgeEnds[2 * edge + 1]]) kept.push(edge);
  return kept;
}

// Edges thin out as they get more numerous, so that the nodes stay in front.
/** @param {Shot} shot */
export function edgeStyle(shot, count) {
  if (shot.scene.kind === "communities") {
    if (shot.scene.ids.length > MAX_BOLD_DISCS) return { opacity: 0.35, thickness: 0.6 };
    return { opacity: 0.55, thickness: count > 60 ? 1.2 : 2 };
  }
  return {
    opacity: Math.max(0.14, Math.min(0.62, 3.6 / count ** 0.36)),
    thickness: Math.max(0.8, Math.min(isHeavy(shot.scene) ? 1 : 2, shot.unit / 26)),
  };
}

// Calls `visit(community, x0, y0, x1, y1)` for each stretch of an edge that has one colour.
function eachStretch({ scene, x, y }, edge, visit) {
  const a = scene.edgeEnds[2 * edge];
  const b = scene.edgeEnds[2 * edge + 1];
  const split = scene.edgeSplits[edge];
  const midX = x[a] + split * (x[b] - x[a]);
  const midY = y[a] + split * (y[b] - y[a]);
  if (split > 0) visit(scene.edgeCommunities[2 * edge], x[a], y[a], midX, midY);
  if (split < 1) visit(scene.edgeCommunities[2 * edge + 1], midX, midY, x[b], y[b]);
}

// One stroke for each colour and width is many times faster than one for each edge.
/** @param {Shot} shot */
function strokeEdges(ctx, shot, edges, { opacity, thickness }) {
  const batches = new Map();
  for (const edge of edges) {
    const lineWidth = Math.max(0.5, Math.round(2 * thickness * shot.scene.edgeWidths[edge]) / 2);
    eachStretch(shot, edge, (community, x0, y0, x1, y1) => {
      const key = (community + 1) * 1000 + lineWidth * 2;
      if (!batches.has(key)) batches.set(key, { community, lineWidth, path: new Path2D() });
      batches.get(key).path.moveTo(x0, y0);
      batches.get(key).path.lineTo(x1, y1);
    });
  }
  for (const { community, lineWidth, path } of batches.values()) {
    ctx.globalAlpha = community < 0 ? 0.7 * opacity : opacity;
    ctx.strokeStyle = colourOf(shot.scene, community);
    ctx.lineWidth = lineWidth;
    ctx.stroke(path);
  }
}

// Ink adds up in each pixel as red, green, blue and amount, so the order of the edges does not matter.
class Ink {
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.pixels = new Float32Array(4 * width * (height + 1));
  }

  // Steps along the longer axis, and shares the ink between the two nearest pixels across it.
  line(x0, y0, x1, y1, colour, amount) {
    const { width, height, pixels } = this;
    const isSteep = Math.abs(y1 - y0) > Math.abs(x1 - x0);
    const along0 = (isSteep ? y0 : x0) - 0.5;
    const along1 = (isSteep ? y1 : x1) - 0.5;
    const slope = (isSteep ? x1 - x0 : y1 - y0) / (along1 - along0);
    const first = Math.max(0, Math.ceil(Math.min(along0, along1)));
    const end = Math.min(isSteep ? height : width, Math.ceil(Math.max(along0, along1)));
    const limit = (isSteep ? width : height) - 1;
    const stepAlong = isSteep ? 4 * width : 4;
    const stepAcross = isSteep ? 4 : 4 * width;
    const red = colour >> 16;
    const green = (colour >> 8) & 255;
    const blue = colour & 255;
    let across = (isSteep ? x0 : y0) - 0.5 + slope * (first - along0);
    for (let along = first; along < end; along++, across += slope) {
      if (across < 0 || across >= limit) continue;
      const cell = across | 0;
      const far = amount * (across - cell);
      const near = amount - far;
      let at = along * stepAlong + cell * stepAcross;
      pixels[at] += near * red;
      pixels[at + 1] += near * green;
      pixels[at + 2] += near * blue;
      pixels[at + 3] += near;
      at += stepAcross;
      pixels[at] += far * red;
      pixels[at + 1] += far * green;
      pixels[at + 2] += far * blue;
      pixels[at + 3] += far;
    }
  }

  // Opacity saturates, and is scaled to the mean amount, so that a dense network is no solid blot.
  image() {
    const { width, height, pixels } = this;
    const image = new ImageData(width, height);
    const { data } = image;
    let [total, inked] = [0, 1];
    for (let at = 3; at < data.length; at += 4) {
      total += pixels[at];
      if (pixels[at]) inked++;
    }
    const half = Math.max(1.2, (1.1 * total) / inked);
    for (let at = 0; at < data.length; at += 4) {
      const amount = pixels[at + 3];
      if (!amount) continue;
      data[at] = pixels[at] / amount;
      data[at + 1] = pixels[at + 1] / amount;
      data[at + 2] = pixels[at + 2] / amount;
      data[at + 3] = (175 * amount) / (amount + half);
    }
    return image;
  }
}

// Yields now and then, so that the caller can let the browser draw a frame. Returns a canvas.
/** @param {Shot} shot */
export function* inkEdges(shot, edges, pixelRatio) {
  const { scene, x, y } = shot;
  const ratio = edges.length > 50_000 ? 1 : Math.min(2, pixelRatio);
  const [width, height] = [Math.round(shot.width * ratio), Math.round(shot.height * ratio)];
  const ink = new Ink(width, height);
  const colours = [scene.grey, ...scene.colours].map((colour) => parseInt(colour.slice(1), 16));
  const fullLength = Math.max(FULL_INK_LENGTH, 8 * shot.unit);
  let amount;
  const draw = (community, x0, y0, x1, y1) => ink.line(x0 * ratio, y0 * ratio, x1 * ratio, y1 * ratio, colours[community + 1], amount);
  for (let at = 0; at < edges.length; at++) {
    const edge = edges[at];
    const dx = x[scene.edgeEnds[2 * edge]] - x[scene.edgeEnds[2 * edge + 1]];
    const dy = y[scene.edgeEnds[2 * edge]] - y[scene.edgeEnds[2 * edge + 1]];
    amount = scene.edgeWidths[edge] * Math.min(1, fullLength / Math.sqrt(dx * dx + dy * dy));
    eachStretch(shot, edge, draw);
    if (at % EDGES_AT_ONCE === EDGES_AT_ONCE - 1) yield;
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").putImageData(ink.image(), 0, 0);
  return canvas;
}

/** @param {Shot} shot */
export function paintEdges(ctx, shot, edges, style) {
  if (edges.length <= MAX_STROKED) return strokeEdges(ctx, shot, edges, style);
  const work = inkEdges(shot, edges, devicePixelRatio);
  let step;
  while (!(step = work.next()).done);
  ctx.globalAlpha = 1;
  ctx.drawImage(step.value, 0, 0, shot.width, shot.height);
}
