// An interactive view of a scene. vis-network supplies the camera and its gestures, and a Picture draws.

import { cameraAround, cameraOn, fittedCamera, isOnScreen, mixedCamera } from "./camera.js";
import { overlapsHighlight } from "./overlaps.js";
import { paintProposal } from "./painter.js";
import { targetAt } from "./picking.js";
import { Picture, sameView } from "./picture.js";
import { counterparts, endsOf, highlightOf, isHeavy, nodesWith, unpackField, unpackScene } from "./scene.js";
import { shotOf } from "./shot.js";
import { element, placeTooltip, tooltipFor } from "./tooltip.js";

const UNIT = 50; // vis-network coordinates to one unit of the scene
const GLIDE_MS = 550;
const SMALLEST_DRAGGED = 3; // pixels; in a heavy scene, a drag that starts on a smaller node pans
const CLICK_SLACK = 4; // pixels

const VIS_OPTIONS = {
  physics: false,
  autoResize: false,
  interaction: { keyboard: { enabled: true, bindToWindow: false, autoFocus: false }, zoomSpeed: 0.8 },
};

const isCalm = () => matchMedia("(prefers-reduced-motion)").matches;

export class GraphView {
  static unpackField = unpackField;
  static unpackScene = unpackScene;

  #host;
  #handlers;
  #network;
  #tooltip = element("div", "tooltip");
  #prompt = element("div", "prompt");
  #picture = new Picture(
    () => this.#shot(),
    () => this.#network.redraw(),
  );
  #lastShot = null;
  #theme;
  #resizing;
  #animation = null;
  #selection = null;
  #picks = "any";
  #pointer = null; // while a node or an edge is asked for: where the pointer is, and what is under it
  #drag = null;
  #isFitted = true;
  /** @type {Scene} */
  scene = null;

  // handlers, all by id: onPick({node} | {link: [a, b]} | {community} | {}), onMove(node, x, y) and
  // onCamera(camera | null).
  constructor(host, handlers = {}) {
    this.#host = host;
    this.#handlers = handlers;
    const stage = element("div", "stage");
    this.#tooltip.hidden = this.#prompt.hidden = true;
    host.classList.add("graph");
    host.replaceChildren(stage, this.#buttons(), this.#prompt, this.#tooltip);
    host.view = this;
    this.#network = new vis.Network(stage, {}, VIS_OPTIONS);
    this.restyle();
    this.#listen(stage);
    this.#resizing = new ResizeObserver(() => this.#resize());
    this.#resizing.observe(host);
  }

  // Nodes that keep their places keep the camera, and then this returns true. Otherwise the same nodes
  // glide to their new places, and other nodes simply appear, under `camera` if there is one.
  show(scene, camera = null) {
    this.#animation?.finish();
    const before = this.scene;
    this.scene = scene;
    this.#selection = this.#picture.highlight = this.#drag = null;
    this.#tooltip.hidden = true;
    const merit = scene.radii.map((radius, node) => radius + scene.marked[node]);
    this.#picture.ranked = [...scene.ids.keys()].sort((a, b) => merit[b] - merit[a]);
    const from = before ? counterparts(scene, before).map((node) => before.positions[node]) : [];
    const kept = from.filter(Boolean).length;
    const hasMoved = (point, node) => point && Math.hypot(point[0] - scene.positions[node][0], point[1] - scene.positions[node][1]) > 0.05;
    const isAlike = before && 2 * kept > Math.max(scene.ids.length, before.ids.length);
    const stays = isAlike && !from.some(hasMoved);
    if (stays) {
      if (this.#isFitted && kept < scene.ids.length) this.fit();
    } else if (isAlike && !isHeavy(scene) && !isCalm()) this.#glide(from);
    else if (camera) this.#look(camera, false);
    else this.fit();
    this.#picture.repaint();
    return Boolean(stays);
  }

  // Show the next of a series of scenes, without a glide and under the camera that the user has chosen.
  replace(scene) {
    const camera = this.#isFitted ? null : this.#camera();
    this.#animation?.finish();
    this.scene = null;
    this.show(scene, camera);
  }

  // Bring forward a node and its edges ({node}), a link and its ends ({link: [a, b]}), a community
  // ({community}), any nodes ({nodes}) or nothing ({}). It also shows a light scene that was changed in place.
  select({ node = null, link = null, community = null, nodes = null } = {}, dims = true) {
    const selection = JSON.stringify([node, link, community, nodes, dims]);
    if (selection === this.#selection && isHeavy(this.scene)) return;
    const highlight = highlightOf(this.scene, { node, link, community, nodes }) ?? (this.scene.faded ? overlapsHighlight(this.scene) : null);
    const isNew = selection !== this.#selection;
    this.#selection = selection;
    this.#picture.highlight = highlight && { ...highlight, dims };
    this.#lastShot = isHeavy(this.scene) ? this.#lastShot : null;
    if (isNew && highlight?.centre !== undefined && !this.#animation && !isOnScreen(this.#shot(), highlight.centre)) {
      const [x, y] = this.scene.positions[highlight.centre];
      this.#look({ ...this.#camera(), x, y }, false);
    }
    this.#picture.repaint();
  }

  // Fly to the nodes with these ids or, without any, back to the whole scene.
  zoomTo(ids) {
    this.#animation?.finish();
    const nodes = nodesWith(this.scene, ids);
    if (nodes.length) this.#fly(cameraOn(this.scene, nodes, this.#size), false);
    else this.#fly(fittedCamera(this.scene, this.#size), true);
  }

  // Let a click pick only a "node" or only an "edge", under a banner that says why; or "any" again.
  ask(picks, prompt = "") {
    this.#prompt.textContent = prompt;
    this.#prompt.hidden = !prompt;
    if (picks === this.#picks) return;
    [this.#picks, this.#pointer] = [picks, null];
    if (picks !== "any") this.#host.querySelector(".vis-network").focus({ preventScroll: true }); // for Escape
    this.#network.redraw();
  }

  // Call when the page's colours may have changed.
  restyle() {
    const { color, backgroundColor, fontFamily } = getComputedStyle(this.#host);
    const theme = { text: color, background: backgroundColor, font: fontFamily };
    if (JSON.stringify(theme) === JSON.stringify(this.#theme)) return;
    this.#theme = theme;
    this.#lastShot = null;
    this.#picture.repaint();
  }

  fit() {
    this.#look(fittedCamera(this.scene, this.#size), true);
    this.#handlers.onCamera?.(null);
  }

  // The next five are for the browser tests and the benchmarks, which cannot read a canvas.

  // Where a node is, in pixels from the view's corner.
  locate(name) {
    return this.#shot().toScreen(this.scene.positions[this.scene.names.indexOf(name)]);
  }

  // In pixels.
  radiusOf(name) {
    return this.#shot().r[this.scene.names.indexOf(name)];
  }

  // The names of communities and regions that are on screen, each with the middle and the size of its box.
  get tags() {
    return this.#picture.tags.map(({ box: [left, top, width, height], community, region }) => ({
      community: region?.community ?? community,
      x: left + width / 2,
      y: top + height / 2,
      width,
      height,
    }));
  }

  get selectedName() {
    return this.scene.names[this.#picture.highlight?.centre] ?? null;
  }

  // Whether nothing is moving and the whole picture is painted.
  get isAtRest() {
    return !this.#animation && this.#picture.isFinished;
  }

  destroy() {
    this.#animation?.cancel();
    this.#picture.stop();
    this.#resizing.disconnect();
    this.#network.destroy();
  }

  get #size() {
    return { width: this.#host.clientWidth, height: this.#host.clientHeight };
  }

  #buttons() {
    const zoom = (factor) => () => {
      this.#animation?.finish();
      const camera = this.#camera();
      this.#look({ ...camera, unit: camera.unit * factor }, false);
      this.#cameraMoved();
    };
    const bar = element("div", "buttons");
    const add = (text, title, onclick) => bar.append(Object.assign(element("button", "", text), { title, ariaLabel: title, onclick }));
    add("+", "Zoom in", zoom(1.5));
    add("−", "Zoom out", zoom(1 / 1.5));
    add("Fit", "Fit the whole graph in view", () => this.zoomTo([]));
    return bar;
  }

  #listen(stage) {
    const network = this.#network;
    network.on("beforeDrawing", (ctx) => this.scene && this.#draw(ctx));
    network.on("click", ({ pointer }) => this.#drag?.hasMoved || this.#pick(this.#targetAt(pointer.DOM.x, pointer.DOM.y)));
    network.on("zoom", () => this.#cameraMoved());
    network.on("dragStart", () => (this.#tooltip.hidden = true));
    network.on("dragEnd", () => this.#drag || this.#cameraMoved());
    stage.addEventListener("pointerdown", (event) => this.scene && this.#grab(event), { capture: true });
    stage.onpointermove = (event) => this.scene && (event.buttons ? this.#dragTo(event) : this.#hover(stage, event));
    stage.onpointerup = () => this.#drop();
    // Among other things on a long page, the wheel belongs to the page. A pinch arrives with Ctrl.
    const passWheel = (event) => this.#host.matches(".inline") && !event.ctrlKey && event.stopPropagation();
    stage.addEventListener("wheel", passWheel, { capture: true, passive: true });
    stage.onpointerleave = () => (this.#tooltip.hidden = true);
    stage.onkeyup = ({ key }) => {
      if (key === "Escape") this.#pick({});
      else if (key.startsWith("Arrow")) this.#cameraMoved();
    };
  }

  #targetAt(x, y) {
    return targetAt(this.#shot(), this.#picture, this.#picks, x, y);
  }

  #grab({ offsetX: x, offsetY: y, isPrimary, pointerId, target }) {
    const { node } = isPrimary && this.#picks === "any" && !this.#animation ? this.#targetAt(x, y) : {};
    const holds = node !== undefined && (!isHeavy(this.scene) || this.#shot().r[node] >= SMALLEST_DRAGGED);
    this.#drag = holds ? { node, x, y, start: this.scene.positions[node], hasMoved: false } : null;
    if (holds) target.setPointerCapture(pointerId);
    this.#network.interactionHandler.setOptions({ dragView: !holds });
  }

  #dragTo({ offsetX, offsetY }) {
    const drag = this.#drag;
    if (!drag || !(drag.hasMoved ||= Math.hypot(offsetX - drag.x, offsetY - drag.y) > CLICK_SLACK)) return;
    const { unit } = this.#camera();
    const place = [drag.start[0] + (offsetX - drag.x) / unit, drag.start[1] + (offsetY - drag.y) / unit];
    this.scene.positions = this.scene.positions.with(drag.node, place);
    this.#picture.repaint();
  }

  #drop() {
    if (!this.#drag?.hasMoved) return;
    this.#handlers.onMove?.(this.scene.ids[this.#drag.node], ...this.scene.positions[this.#drag.node]);
    this.#cameraMoved();
  }

  /** @param {Target} target */
  #pick({ node, edge, region, community = region?.community }) {
    const { scene } = this;
    this.#tooltip.hidden = true;
    // A region of another level is no community of the analysis, so it opens here, by zooming.
    if (region?.community < 0) return this.#fly(cameraAround(region.circles, this.#size, 0), false);
    let choice = {};
    if (scene.ids[node] >= 0) choice = { node: scene.ids[node] };
    else if (edge !== undefined) choice = { link: endsOf(scene, edge).map((end) => scene.ids[end]) };
    else if (community !== undefined) choice = { community };
    if (this.#picks === "any") this.select(choice);
    this.#handlers.onPick?.(choice);
  }

  #hover(stage, { offsetX: x, offsetY: y }) {
    const target = this.#targetAt(x, y);
    const lines = tooltipFor(this.scene, target);
    stage.style.cursor = lines ? "pointer" : this.#picks === "any" ? "grab" : "crosshair";
    placeTooltip(this.#tooltip, lines, x, y);
    if (this.#picks === "any") return;
    this.#pointer = { x, y, ...target };
    this.#network.redraw();
  }

  // Calls `pose` with an eased amount from 0 to 1, once a frame.
  #animate(pose) {
    const started = performance.now();
    let request;
    const cancel = () => {
      cancelAnimationFrame(request);
      this.#animation = null;
    };
    const finish = () => {
      cancel();
      pose(1);
    };
    const step = () => {
      const time = (performance.now() - started) / GLIDE_MS;
      if (time >= 1 || isCalm()) return finish();
      request = requestAnimationFrame(step);
      pose(time * time * (3 - 2 * time));
    };
    this.#animation = { cancel, finish };
    step();
  }

  #fly(to, isFitted) {
    this.#animation?.finish();
    const from = this.#camera();
    this.#handlers.onCamera?.(isFitted ? null : to);
    this.#animate((amount) => this.#look(amount === 1 ? to : mixedCamera(from, to, amount), isFitted && amount === 1));
  }

  #glide(from) {
    const { scene } = this;
    const { positions, captions, outlines, regions } = scene;
    const [fromCamera, toCamera] = [this.#camera(), fittedCamera(scene, this.#size)];
    this.#handlers.onCamera?.(null);
    this.#animate((amount) => {
      const mixed = (point, node) => point.map((to, axis) => to + ((from[node]?.[axis] ?? to) - to) * (1 - amount));
      const isOver = amount === 1;
      Object.assign(scene, isOver ? { positions, captions, outlines, regions } : { positions: positions.map(mixed), captions: [], outlines: [], regions: [] });
      this.#look(isOver ? fittedCamera(scene, this.#size) : mixedCamera(fromCamera, toCamera, amount), true);
      this.#picture.repaint();
    });
  }

  #camera() {
    const { x, y } = this.#network.getViewPosition();
    return { x: x / UNIT, y: y / UNIT, unit: this.#network.getScale() * UNIT };
  }

  #look({ x, y, unit }, isFitted = this.#isFitted) {
    this.#isFitted = isFitted;
    this.#network.moveTo({ position: { x: x * UNIT, y: y * UNIT }, scale: unit / UNIT });
  }

  #cameraMoved() {
    this.#isFitted = false;
    this.#tooltip.hidden = true;
    this.#handlers.onCamera?.(this.#camera());
  }

  #resize() {
    if (!this.scene || !this.#host.clientWidth) return;
    const camera = this.#camera();
    this.#network.setSize("100%", "100%");
    this.#look(this.#isFitted ? fittedCamera(this.scene, this.#size) : camera);
    this.#picture.repaint();
  }

  #shot() {
    const [last, camera, size] = [this.#lastShot, this.#camera(), this.#size];
    const holds = last?.source === this.scene && last.scene.positions === this.scene.positions && sameView(last, { camera, ...size });
    // The copy keeps what was painted, whatever later takes its place in the scene.
    if (!holds) this.#lastShot = { ...shotOf({ ...this.scene }, camera, size, this.#theme), source: this.scene };
    return this.#lastShot;
  }

  #draw(ctx) {
    const { width, height } = this.#size;
    if (!width || !height || !ctx.canvas.width) return;
    ctx.save();
    ctx.setTransform(ctx.canvas.width / width, 0, 0, ctx.canvas.height / height, 0, 0);
    this.#picture.draw(ctx, { scene: this.scene, camera: this.#camera(), width, height, isFitted: this.#isFitted });
    if (this.#pointer) paintProposal(ctx, this.#shot(), this.#pointer, this.#picks === "node" ? this.#picture.highlight?.centre : undefined);
    ctx.restore();
  }
}
