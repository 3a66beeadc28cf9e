// Plays a history (drawing/history/film.py). All of it runs here, and Python only hears where it came to rest.

import { make } from "./elements.js";
import { FlowDiagram } from "./periods_flow.js";
import { button, eventRows, moveRows, named, overlapRows, overlapsIn, pathRows, stopsOf } from "./periods_lists.js";
import { afterRestyle, whenLoaded } from "./when_loaded.js";

const PERIOD_MS = 1500;
const WALK_MS = 650; // that a mover takes to reach its new seat
const REST_MS = 400;
const MOST_WALKING_EDGES = 4000;

class PeriodPlayer {
  period = 0;
  node = null;
  #communities = []; // those brought forward
  #tab = "moves";
  #isOnlyNow = false;
  #timer = null;
  #walk;
  #resting;

  // handlers: onRest() and, if a period can be opened, onExplore(period).
  constructor(root, film, handlers) {
    this.film = film;
    this.handlers = handlers;
    this.isPair = film.periods.length === 2;
    this.#build(root);
    this.resizing = new ResizeObserver(() => {
      this.flow.draw();
      this.#showFlow();
    });
    this.resizing.observe(this.flowHost);
    this.views.forEach((view, at) => view.show({ ...film.periods[at].scene }));
    this.#render();
  }

  destroy() {
    clearInterval(this.#timer);
    clearTimeout(this.#resting);
    cancelAnimationFrame(this.#walk);
    this.resizing.disconnect();
    this.views.forEach((view) => view.destroy());
  }

  // Go where the session says, unless the user has gone on since it last heard.
  place({ period, node }) {
    if (this.#timer || this.#resting) return;
    this.node = this.names.has(node) ? node : null;
    this.#turnTo(Math.min(period, this.film.periods.length - 1), false);
  }

  #build(root) {
    const { film, handlers, isPair } = this;
    this.names = new Set(film.periods.flatMap(({ scene }) => scene.names));
    const hosts = (isPair ? [0, 1] : [0]).map(() => make("div", ""));
    this.titles = hosts.map(() => ({ label: make("strong", "label"), summary: make("span", "aside") }));
    const panes = hosts.map((host, at) => {
      const explore = handlers.onExplore ? button("link", () => handlers.onExplore(isPair ? at : this.period), "Open in Explore") : "";
      return make("div", "pane", make("div", "title", this.titles[at].label, explore, this.titles[at].summary), host);
    });
    this.play = button("primary", () => this.#toggle(), "Play");
    this.slider = Object.assign(make("input", ""), { type: "range", max: film.periods.length - 1, value: 0, ariaLabel: "Period" });
    this.slider.oninput = () => this.#go({ period: Number(this.slider.value) });
    const step = (text, ariaLabel, change) => Object.assign(button("", () => this.#go({ period: this.period + change }), text), { ariaLabel });
    const finder = this.#finder();
    const transport = isPair ? "" : make("div", "transport", this.play, step("‹", "Period before", -1), step("›", "Next period", 1), this.slider, ...finder);
    this.tabs = make("div", "tabs");
    this.list = make("div", "list");
    this.flowHost = make("div", "flow");
    this.flow = new FlowDiagram(this.flowHost, film, (period, community) => this.#pickInFlow(period, community));
    const side = make("div", "lists", make("div", "bar", this.tabs, ...(isPair ? finder : [])), this.list);
    const diagram = make("div", "diagram", this.flowHost, film.flow.left_out && make("span", "aside", film.flow.left_out));
    root.className = `root periods${isPair ? " pair" : ""}`;
    root.replaceChildren(make("div", "panes", ...panes, transport), diagram, side);
    this.views = hosts.map((host) => {
      const onPick = ({ node, community }) => {
        const name = view.scene.names[view.scene.ids.indexOf(node)] ?? null;
        this.#go({ node: name, communities: community === undefined ? [] : [community] });
      };
      const view = new SpaemGraphView(host, { onPick });
      return view;
    });
  }

  #finder() {
    const options = Object.assign(make("datalist", "", ...[...this.names].sort().map((name) => new Option(name))), { id: "nodes" });
    this.search = Object.assign(make("input", "search"), { type: "search", placeholder: "Find", ariaLabel: "Find a node" });
    this.search.setAttribute("list", "nodes");
    this.search.oninput = () => this.names.has(this.search.value) && this.#go({ node: this.search.value });
    this.search.onkeydown = (event) => {
      event.stopPropagation(); // from outside the shadow root, Streamlit would take a letter for a shortcut
      const typed = this.search.value.trim().toLowerCase();
      const found = event.key === "Enter" && typed && [...this.names].sort().find((name) => name.toLowerCase().includes(typed));
      if (found) this.#go({ node: this.names.has(this.search.value) ? this.search.value : found });
    };
    return [this.search, options];
  }

  // A click on a community in the diagram brings it forward, and a second one lets it go.
  #pickInFlow(period, community) {
    const isDropped = this.node || community === undefined || (period === this.period && this.#communities.includes(community));
    this.#go({ period, communities: isDropped ? [] : [community] });
  }

  // Something that the user did. Choosing a period stops the playing.
  /** @param {{period?: number, node?: string, communities?: number[]}} choice */
  #go({ period, node = this.node, communities = node ? [] : this.#communities }) {
    if (period !== undefined) this.#stop();
    [this.node, this.#communities] = [node, communities];
    this.search.value = "";
    this.#turnTo(Math.max(0, Math.min(this.film.periods.length - 1, period ?? this.period)));
    this.#rest();
  }

  #rest() {
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => {
      this.#resting = null;
      if (!this.#timer) this.handlers.onRest();
    }, REST_MS);
  }

  #toggle() {
    if (this.#timer) return this.#go({ period: this.period });
    const last = this.film.periods.length - 1;
    const advance = () => (this.period + 1 === last ? this.#go({ period: last }) : this.#turnTo(this.period + 1));
    this.#timer = setInterval(advance, PERIOD_MS);
    this.play.textContent = "Pause";
    this.#isOnlyNow = true;
    if (this.period === last) this.#turnTo(0);
    else advance();
  }

  #stop() {
    clearInterval(this.#timer);
    this.#timer = null;
    this.play.textContent = "Play";
  }

  #turnTo(period, walks = true) {
    const isNew = period !== this.period;
    this.period = period;
    if (isNew && !this.isPair) this.#showScene(walks);
    this.#render();
  }

  // Movers walk from where they are on screen to their new seats. Nobody else stirs.
  #showScene(walks) {
    cancelAnimationFrame(this.#walk);
    const [view] = this.views;
    const { scene } = this.film.periods[this.period];
    const places = new Map(view.scene.ids.map((id, node) => [id, view.scene.positions[node]]));
    const from = scene.ids.map((id, node) => places.get(id) ?? scene.positions[node]);
    const stirs = from.some((point, node) => point[0] !== scene.positions[node][0]);
    if (!walks || !stirs || scene.edgeSplits.length > MOST_WALKING_EDGES || matchMedia("(prefers-reduced-motion)").matches) return view.replace({ ...scene });
    const started = performance.now();
    const step = () => {
      const time = Math.min(1, (performance.now() - started) / WALK_MS);
      const left = 1 - time * time * (3 - 2 * time);
      view.replace({ ...scene, positions: scene.positions.map((to, node) => to.map((value, axis) => value + left * (from[node][axis] - value))) });
      this.#select(view);
      if (time < 1) this.#walk = requestAnimationFrame(step);
    };
    step();
  }

  #select(view) {
    const { names, ids, communities } = view.scene;
    const node = ids[names.indexOf(this.node)];
    const nodes = ids.filter((_, at) => this.#communities.includes(communities[at]));
    view.select(node !== undefined ? { node } : nodes.length ? { nodes } : {});
  }

  #render() {
    const { periods } = this.film;
    this.views.forEach((view, at) => {
      const { label, summary } = periods[this.isPair ? at : this.period];
      this.titles[at].label.textContent = label;
      this.titles[at].summary.textContent = this.titles[at].summary.title = summary;
      this.#select(view);
    });
    Object.assign(this.slider, { value: this.period, ariaValueText: periods[this.period].label });
    this.#showFlow();
    if (this.node) this.#showPath();
    else this.#showChanges();
  }

  #showFlow() {
    const stops = this.node ? stopsOf(this.film, this.node) : [];
    this.flow.show(this.period, stops, this.node ? stops.map(({ community }) => community) : this.#communities);
  }

  #showPath() {
    const stops = stopsOf(this.film, this.node);
    const back = Object.assign(button("link", () => this.#go({ node: null }), "← All"), { ariaLabel: "Back to all moves" });
    const isAway = !this.isPair && !stops.some(({ period }) => period === this.period);
    this.tabs.replaceChildren(back, make("strong", "chosen", this.node));
    this.#fill(this.node, [
      ...(isAway ? [make("p", "aside", `It has no edge in ${this.film.periods[this.period].label}.`)] : []),
      ...pathRows(this.film, this.node, stops, (period) => this.#go({ period })),
    ]);
  }

  #showChanges() {
    const { film } = this;
    const isOnlyNow = this.#isOnlyNow && !this.isPair;
    const chosen = this.#communities;
    const matches = (period, touched) => (!isOnlyNow || period === this.period) && (!chosen.length || touched.some((each) => chosen.includes(each)));
    const moves = film.moves.filter(({ period, from, to }) => matches(period, [from, to]));
    const events = film.events.filter(({ period, communities }) => matches(period, communities));
    const overlaps = overlapsIn(film, isOnlyNow ? [this.period] : film.periods.keys()).filter(({ communities }) => matches(this.period, [...communities]));
    const [moreMoves, moreEvents] = isOnlyNow || chosen.length ? [0, 0] : [film.movesLeftOut, film.eventsLeftOut];
    const tab = (name, text, count) => {
      const choose = () => {
        this.#tab = name;
        this.#render();
      };
      return Object.assign(button("tab", choose, `${text} `, make("span", "aside", count.toLocaleString("en"))), { ariaPressed: this.#tab === name });
    };
    const box = Object.assign(make("input", ""), { type: "checkbox", checked: isOnlyNow });
    box.onchange = () => {
      this.#isOnlyNow = box.checked;
      this.#render();
    };
    this.tabs.replaceChildren(
      tab("moves", film.isComparison ? "Nodes that differ" : "Moves", moves.length + moreMoves),
      tab("events", film.isComparison ? "Communities that differ" : "Events", events.length + moreEvents),
      tab("overlaps", "Overlaps", overlaps.length),
      this.isPair ? "" : make("label", "", box, "This period"),
    );
    const when = isOnlyNow ? ` in ${film.periods[this.period].label}` : "";
    const go = ({ period, node }) => this.#go({ period, node });
    const rows = {
      moves: () => moveRows(film, moves, moreMoves, `No node changes community${when}.`, go),
      events: () => eventRows(film, events, moreEvents, `No community begins, ends, merges or splits${when}.`, go),
      overlaps: () => overlapRows(film, overlaps, `No node is firmly in two communities${when}.`, go),
    }[this.#tab]();
    const filter = chosen.map((each) => button("link filter", () => this.#go({ communities: [] }), "Only ", named(film, each), " ✕"));
    // While the periods play, what happens to whole communities shows beside the moves.
    const alongside = isOnlyNow && this.#tab === "moves" ? events.slice(0, 3).map(({ text }) => make("p", "event", text)) : [];
    this.#fill([this.#tab, when, chosen].join(), [...filter, ...alongside, ...rows]);
  }

  #fill(subject, rows) {
    const top = this.list.subject === subject ? this.list.scrollTop : 0;
    this.list.replaceChildren(...rows);
    Object.assign(this.list, { subject, scrollTop: top });
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  root.style.setProperty("--height", data.height);
  root.send = (name, value) => setTriggerValue(name, { film: data.token, ...value });
  root.onPlace ??= ({ detail }) => root.player?.place(detail);
  if (data.listens) addEventListener("spaem-period-place", root.onPlace);
  whenLoaded(() => {
    if (root.shown !== data.token) {
      const film = JSON.parse(data.film);
      for (const period of film.periods) period.scene = { ...SpaemGraphView.unpackScene(period.scene), ...film.shared };
      root.player?.destroy();
      root.shown = data.token;
      root.player = new PeriodPlayer(root, film, {
        onRest: () => data.listens && root.send("look", { period: root.player.period, node: root.player.node }),
        onExplore: data.canExplore && ((period) => root.send("explore", { period })),
      });
      if (data.listens && globalThis.spaemPeriodPlace) root.player.place(globalThis.spaemPeriodPlace);
    }
    afterRestyle(() => root.player?.views.forEach((view) => view.restyle()));
  });
  return () => {
    removeEventListener("spaem-period-place", root.onPlace);
    root.player?.destroy();
    root.player = root.shown = null;
  };
}
