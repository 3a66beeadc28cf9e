// The picture of a scene, kept in layers so that a heavy one stays fluid without a GPU.
//
// While the camera moves, the last picture is only shifted and scaled. Once it rests, the edges are inked
// a few milliseconds at a time, and the rest is painted over them. A new selection repaints only the top.

import { paintArrows } from "./arrows.js";
import { sameCamera } from "./camera.js";
import { MAX_STROKED, edgeStyle, edgesInView, inkEdges, paintEdges } from "./edges.js";
import { paintLabels } from "./labels.js";
import { paintHighlight, paintNodes, paintOutlines, paintRegions } from "./painter.js";
import { isHeavy } from "./scene.js";

const SETTLE_MS = 140;
const SLICE_MS = 7;
const DIMMED = 0.17;

const EDGE_FIELDS = ["positions", "edgeEnds", "edgeCommunities", "edgeSplits", "edgeWidths", "colours"];
export const sameView = (a, b) => a && sameCamera(a.camera, b.camera) && a.width === b.width && a.height === b.height;
const sameEdges = (a, b) => a && EDGE_FIELDS.every((field) => a.scene[field] === b.scene[field]);

// A canvas, with the shot that it shows.
class Layer {
  canvas = document.createElement("canvas");
  shot = null;

  begin(shot) {
    this.shot = shot;
    const [width, height] = [shot.width, shot.height].map((length) => Math.round(length * devicePixelRatio));
    Object.assign(this.canvas, { width, height });
    const ctx = this.canvas.getContext("2d");
    ctx.scale(width / shot.width, height / shot.height);
    return ctx;
  }

  // Where it lies in the view of another camera: left, top, width and height.
  boxIn({ camera, width, height }) {
    const zoom = camera.unit / this.shot.unit;
    const corner = (axis, view, own) => view / 2 + (this.shot.camera[axis] - camera[axis]) * camera.unit - (own * zoom) / 2;
    const own = this.shot;
    return [corner("x", width, own.width), corner("y", height, own.height), own.width * zoom, own.height * zoom];
  }

  drawIn(ctx, view) {
    ctx.drawImage(this.canvas, ...this.boxIn(view));
  }
}

export class Picture {
  #edges = new Layer();
  #base = new Layer(); // regions, edges and nodes
  #overview = new Layer(); // the base of the whole scene, which fills in around a picture on the move
  #top = new Layer(); // the base with the selection and the labels
  #inking = null;
  #settling;
  #isStale = true;
  #shoot;
  #redraw;
  highlight = null;
  ranked = []; // the nodes, from the most deserving of a label to the least
  tags = []; // the names of communities and regions, with their boxes on screen

  // `shoot()` gives the present shot, and `redraw()` asks for a call of `draw`.
  constructor(shoot, redraw) {
    this.#shoot = shoot;
    this.#redraw = redraw;
  }

  get isFinished() {
    return !this.#inking && !this.#isStale && sameView(this.#top.shot, this.#shoot());
  }

  repaint() {
    this.#isStale = true;
    this.#redraw();
  }

  stop() {
    clearTimeout(this.#settling);
    clearTimeout(this.#inking?.timer);
    this.#inking = null;
  }

  // `view` is {scene, camera, width, height, isFitted}.
  draw(ctx, view) {
    const hasMoved = !sameView(this.#top.shot, view);
    if (this.#isStale || (hasMoved && !isHeavy(view.scene))) this.#paint(this.#shoot(), view.isFitted);
    else if (hasMoved) {
      this.stop();
      this.#settling = setTimeout(() => this.repaint(), SETTLE_MS);
      this.#fillIn(ctx, view);
    }
    this.#top.drawIn(ctx, view);
  }

  #fillIn(ctx, view) {
    if (!sameEdges(this.#overview.shot, view)) return;
    ctx.save();
    ctx.beginPath();
    ctx.rect(0, 0, view.width, view.height);
    ctx.rect(...this.#top.boxIn(view).map(Math.round));
    ctx.clip("evenodd");
    ctx.globalAlpha = this.highlight?.dims ? DIMMED : 1;
    this.#overview.drawIn(ctx, view);
    ctx.restore();
  }

  #paint(shot, isFitted) {
    this.#isStale = false;
    // A light scene may have been changed in place.
    if (this.#base.shot !== shot || !isHeavy(shot.scene)) this.#paintBase(shot, isFitted);
    const ctx = this.#top.begin(shot);
    ctx.globalAlpha = this.highlight?.dims ? DIMMED : 1;
    this.#base.drawIn(ctx, shot);
    if (this.highlight) paintHighlight(ctx, shot, this.highlight);
    this.tags = paintLabels(ctx, shot, this.ranked, this.highlight);
  }

  #paintBase(shot, isFitted) {
    const ctx = this.#base.begin(shot);
    paintRegions(ctx, shot);
    paintOutlines(ctx, shot);
    this.#paintEdges(ctx, shot);
    if (shot.scene.edgeHeads) paintArrows(ctx, shot, edgesInView(shot), 0.75);
    paintNodes(ctx, shot, shot.scene.ids.keys(), true);
    if (isFitted && isHeavy(shot.scene)) this.#base.drawIn(this.#overview.begin(shot), shot);
  }

  #paintEdges(ctx, shot) {
    const isFor = (other) => sameEdges(other, shot) && sameView(other, shot);
    if (!isFor(this.#edges.shot) && !isFor(this.#inking?.shot)) {
      this.stop();
      const edges = edgesInView(shot);
      if (edges.length <= MAX_STROKED || !isHeavy(shot.scene)) return paintEdges(ctx, shot, edges, edgeStyle(shot, edges.length));
      this.#inking = { shot, work: inkEdges(shot, edges, devicePixelRatio), timer: setTimeout(() => this.#ink()) };
    }
    // Until the new edges are ready, the last ones stand in.
    ctx.globalAlpha = 1;
    if (sameEdges(this.#edges.shot, shot)) this.#edges.drawIn(ctx, shot);
  }

  #ink() {
    const { shot, work } = this.#inking;
    const due = performance.now() + SLICE_MS;
    let step;
    do step = work.next();
    while (!step.done && performance.now() < due);
    if (!step.done) {
      this.#inking.timer = setTimeout(() => this.#ink());
      return;
    }
    this.#inking = this.#base.shot = null;
    Object.assign(this.#edges, { shot, canvas: step.value });
    this.repaint();
  }
}
