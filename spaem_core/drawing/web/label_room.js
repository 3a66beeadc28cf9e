// Free room for labels on the canvas. A box is [left, top, width, height], in pixels.

import { isOnScreen } from "./camera.js";

const CELL = 6; // pixels
const MAX_LABEL_LENGTH = 28;
export const MAX_LABELS = 160;
// Above is tried first, then below, the sides, and all between.
export const WAYS = [270, 90, 0, 180, 315, 225, 45, 135, 340, 200, 20, 160, 290, 250, 70, 110].map((degrees) => [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180)));

// The parts of the view that are taken, on a coarse grid.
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

// The box that a label must keep out of: most of a node, or all of it with a `margin`.
/** @param {Shot} shot */
export function nodeBox(shot, node, margin = 0) {
  const half = margin ? shot.r[node] + margin : 0.7 * shot.r[node];
  return [shot.x[node] - half, shot.y[node] - half, 2 * half, 2 * half];
}

/** @param {Shot} shot */
export function occupiedBy(shot, nodes) {
  const grid = new Occupancy(shot.width, shot.height);
  for (const node of nodes) if (isOnScreen(shot, node)) grid.take(...nodeBox(shot, node));
  return grid;
}

export const shortened = (text) =>
  text.length > MAX_LABEL_LENGTH ? `${[...text].slice(0, MAX_LABEL_LENGTH - 1).join("")}…` : text;

// The nearest free box of this size, beside one of `starts`: each a point with the way out from it.
// The line that leads to it crosses nothing in `uncrossed`.
export function freeBeside(grid, starts, gaps, width, height, uncrossed = null) {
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

export function paintLeader(ctx, points, colour, lineWidth, dashes = []) {
  ctx.beginPath();
  for (const point of points) ctx.lineTo(...point);
  Object.assign(ctx, { strokeStyle: colour, lineWidth });
  ctx.setLineDash(dashes);
  ctx.stroke();
  ctx.setLineDash([]);
}
