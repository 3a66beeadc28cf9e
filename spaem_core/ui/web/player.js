// Plays recorded EM runs. Time is counted in steps: 0 is the start, and each frame adds an E- and an M-step.

import { make } from "./elements.js";
import { drawLikelihood } from "./player_chart.js";
import { edgesOf, endsOf, explainE, explainM, explainStart, signed, total } from "./player_equations.js";
import { afterRestyle, whenLoaded } from "./when_loaded.js";

const unpack = (text) => new Float32Array(Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0)).buffer);
const mix = (from, to, amount) => from + (to - from) * amount;

// The first steps are slow enough to talk through; later ones change less and less.
const stepsPerSecond = (time) => Math.min(7, 0.8 + 0.2 * time);

class Player {
  #time = 0;
  #target = 0;
  #animation;
  #followed;
  onFollow = null;

  constructor(root, film) {
    this.film = film;
    for (const frame of film.runs.flatMap((run) => run.frames)) {
      Object.assign(frame, { before: unpack(frame.before), after: unpack(frame.after) });
    }
    this.steps = 2 * Math.max(...film.runs.map((run) => run.frames.length));
    this.#followed = { run: 0, node: film.example };
    this.#build(root);
    this.resizing = new ResizeObserver(() => this.render());
    this.resizing.observe(root);
  }

  destroy() {
    cancelAnimationFrame(this.#animation);
    this.resizing.disconnect();
    this.views.forEach((view) => view.destroy());
  }

  #build(root) {
    const button = (text, ariaLabel, onclick) => Object.assign(make("button", "", text), { ariaLabel, onclick });
    const stepBy = (change) => () => this.#runTo(Math.ceil(this.#time) + change, 2.5);
    this.play = button("Play", null, () => this.#toggle());
    this.play.className = "primary";
    this.slider = Object.assign(make("input", ""), { type: "range", max: this.steps, value: 0, ariaLabel: "Step" });
    this.slider.oninput = () => this.#runTo((this.#time = Number(this.slider.value)));
    this.position = make("span", "position");
    const options = this.film.runs[0].scene.names.map((name, node) => new Option(name, node));
    this.picker = make("select", "", ...options);
    this.picker.onchange = () => this.#follow(this.#followed.run, { node: Number(this.picker.value) });
    this.equation = make("div", "equation");
    this.likelihood = make("h3", "");
    this.chart = Object.assign(make("canvas", "chart"), { role: "img", ariaLabel: "Log-likelihood by iteration" });
    const hosts = this.film.runs.map(() => make("div", ""));
    this.titles = this.film.runs.map(() => make("div", "title"));
    const panes = hosts.map((host, run) => make("div", "pane", this.titles[run], host));
    const [back, forward] = [button("Back", "Step back", stepBy(-1)), button("Step", "Step forward", stepBy(1))];
    const picking = make("label", "", "Follow node ", this.picker);
    root.className = "root player";
    root.replaceChildren(
      make("div", `panes of-${panes.length}`, ...panes),
      make("div", "lesson", this.equation, this.likelihood, make("div", "plot", this.chart)),
      make("div", "transport", this.play, back, forward, this.slider, this.position, picking),
    );
    this.views = hosts.map((host, run) => {
      const view = new SpaemGraphView(host, { onPick: (choice) => this.#follow(run, choice) });
      view.show(this.film.runs[run].scene);
      return view;
    });
  }

  /** @param {number} run @param {Choice} choice */
  #follow(run, { node, link }) {
    if (node !== undefined || link) this.#followed = { run, node, link };
    if (node !== undefined) this.onFollow?.(this.film.runs[run].scene.names[node]);
    this.render();
  }

  #toggle() {
    if (this.#time !== this.#target) return this.#runTo(Math.ceil(this.#time), 6);
    if (this.#time === this.steps) this.#time = 0;
    this.#runTo(this.steps);
  }

  #runTo(target, speed) {
    cancelAnimationFrame(this.#animation);
    this.#target = Math.max(0, Math.min(this.steps, target));
    let previous = performance.now();
    const advance = () => {
      const now = performance.now();
      const stride = (Math.min(100, now - previous) / 1000) * (speed ?? stepsPerSecond(this.#time));
      const remaining = this.#target - this.#time;
      this.#time = Math.abs(remaining) <= stride ? this.#target : this.#time + Math.sign(remaining) * stride;
      previous = now;
      const isMoving = this.#time !== this.#target;
      this.play.textContent = isMoving && !speed ? "Pause" : this.#time === this.steps ? "Replay" : "Play";
      this.render();
      if (isMoving) this.#animation = requestAnimationFrame(advance);
    };
    advance();
  }

  // Where a run is now: in which frame, and how far through that frame's E-step and M-step.
  #moment({ frames }) {
    const time = Math.min(this.#time, 2 * frames.length);
    const index = Math.max(0, Math.ceil(time / 2) - 1);
    const within = time - 2 * index;
    const [e, m] = [Math.min(1, within), Math.max(0, within - 1)];
    const frame = frames[index];
    const earlier = frames[index - 1];
    const likelihood = mix(...frame.logLikelihoods, m);
    return { index, frame, earlier, e, m, likelihood, isOver: time === 2 * frames.length };
  }

  render() {
    const { runs } = this.film;
    const moments = runs.map((run) => this.#moment(run));
    const subject = this.#explain(runs[this.#followed.run].scene, moments[this.#followed.run]);
    runs.forEach((run, index) => {
      poseEdges(run.scene, moments[index]);
      poseNodes(run, moments[index], this.film.c);
      this.views[index].select(index === this.#followed.run ? subject : {}, false);
      this.titles[index].textContent = this.#title(index, moments[index]);
    });
    const curves = runs.map(({ frames }, run) =>
      frames
        .slice(0, moments[run].index + (moments[run].m > 0.5))
        .map((frame) => [frame.iteration, frame.logLikelihoods[1]]),
    );
    drawLikelihood(this.chart, this.film, curves);
    const iteration = Math.max(...moments.map(({ frame }) => frame.iteration));
    const phase = Math.ceil(this.#time) % 2 ? "E" : "M";
    this.position.textContent = this.#time ? `Iteration ${iteration}, ${phase}-step` : "Random start";
    this.likelihood.textContent = `Log-likelihood${runs.length > 1 ? "" : `: ${signed(moments[0].likelihood)}`}`;
    Object.assign(this.slider, { value: Math.ceil(this.#time), ariaValueText: this.position.textContent });
  }

  #title(run, { likelihood, isOver, frame }) {
    const { runs, best, sameOptimum } = this.film;
    const name = runs.length > 1 ? `${"ABCD"[run]}: ${signed(likelihood)}` : `Start ${runs[run].start}`;
    if (!isOver) return name;
    const separator = runs.length > 1 ? "\n" : " · ";
    const top = Math.max(best ?? -Infinity, ...runs.map(({ frames }) => frames.at(-1).logLikelihoods[1]));
    const gap = top - likelihood;
    if (gap >= sameOptimum / 10) return `${name}${separator}${gap < sameOptimum ? "" : "stuck, "}${signed(gap)} below the best`;
    return `${name}${separator}${best === null ? "stopped" : "best fit"} after ${frame.iteration} iterations`;
  }

  // An E-step is about an edge, so one of its own stands in for a chosen node. An M-step is about a node, so
  // a chosen edge is shown as a term in the sum of its first end.
  #explain(scene, { frame, m }) {
    const { link } = this.#followed;
    const node = this.#followed.node ?? link[0];
    const edges = edgesOf(scene, node);
    const isAbroad = (edge) => new Set(endsOf(scene, edge).map((end) => scene.homes[end])).size > 1;
    const edge = edges.find(link ? (each) => endsOf(scene, each).includes(link[1]) : isAbroad) ?? edges[0];
    const isEStep = (this.#time > 0 || link) && m === 0 && edge !== undefined;
    if (isEStep) this.equation.replaceChildren(...explainE(scene, frame.before, edge));
    else if (this.#time) this.equation.replaceChildren(...explainM(scene, frame, node, this.film.weights, link && edge));
    else this.equation.replaceChildren(...explainStart(scene, frame.before, node));
    if (this.views.length > 1) this.equation.querySelector(".aside").prepend(`Start ${"ABCD"[this.#followed.run]}. `);
    this.picker.value = node;
    return isEStep || link ? { link: endsOf(scene, edge) } : { node };
  }
}

function poseEdges(scene, { frame, earlier, e }) {
  frame.edgeSplits.forEach((split, edge) => {
    const pair = (source) => source.edgeCommunities.slice(2 * edge, 2 * edge + 2);
    let [communities, shown] = [pair(frame), split];
    if (!earlier && e < 0.5) communities = [-1, -1];
    else if (earlier && String(pair(earlier)) === String(communities)) shown = mix(earlier.edgeSplits[edge], split, e);
    else if (earlier && e < 0.5) [communities, shown] = [pair(earlier), earlier.edgeSplits[edge]];
    scene.edgeCommunities.splice(2 * edge, 2, ...communities);
    scene.edgeSplits[edge] = shown;
  });
}

function poseNodes({ scene, largestU }, { frame, earlier, m }, c) {
  const n = scene.ids.length;
  const from = earlier?.after ?? frame.before;
  for (let node = 0; node < n; node++) {
    const u = Array.from({ length: c }, (_, r) => mix(from[r * n + node], frame.after[r * n + node], m));
    const [largest, sum] = [Math.max(...u), total(u)];
    scene.shares[node] = u.map((value, r) => [r, value / sum]).filter(([, share]) => share >= 0.005);
    scene.communities[node] = sum ? u.indexOf(largest) : -1;
    scene.pies[node] = largest < 0.98 * sum;
    scene.radii[node] = 0.16 + 0.34 * Math.sqrt(largest / largestU);
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  whenLoaded(() => {
    if (root.shown !== data.film) {
      const film = JSON.parse(data.film);
      film.example = data.node ?? film.example;
      for (const run of film.runs) {
        run.scene = SpaemGraphView.unpackScene(run.scene);
        run.scene.homes = [...run.scene.communities];
      }
      root.player?.destroy();
      Object.assign(root, { shown: data.film, player: new Player(root, film) });
    }
    root.player.onFollow = (name) => setTriggerValue("follow", name);
    afterRestyle(() => {
      root.player?.views.forEach((view) => view.restyle());
      root.player?.render();
    });
  });
  return () => {
    root.player?.destroy();
    root.player = root.shown = null;
  };
}
