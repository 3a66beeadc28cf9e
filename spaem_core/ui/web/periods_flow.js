// The flow diagram of the period player. Python lays it out (drawing/history/flow.py) in heights from 0 to 1.

const AXIS_HEIGHT = 18;
const CROSSING_HEIGHT = 30;

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const percent = (part) => `${Math.round(100 * part)}%`;
const curve = (left, from, right, to) => `C${(left + right) / 2} ${from} ${(left + right) / 2} ${to} ${right} ${to}`;

export class FlowDiagram {
  #film;
  #host;
  #scale;
  #cursor;
  #path;
  #marks = []; // each bar and band, with the communities that it touches

  // onPick(period, community | undefined)
  constructor(host, film, onPick) {
    [this.#host, this.#film] = [host, film];
    host.onclick = ({ target, clientX }) => {
      const { left, step } = this.#scale;
      const period = Math.round((clientX - host.getBoundingClientRect().left - left) / step);
      onPick(Math.max(0, Math.min(film.periods.length - 1, period)), target.community);
    };
  }

  draw() {
    const { flow, periods, shared } = this.#film;
    const { clientWidth: width, clientHeight: all } = this.#host;
    const height = all - AXIS_HEIGHT - CROSSING_HEIGHT - 8;
    const left = Math.max(8, Math.min(40, width / periods.length / 2));
    const step = (width - 2 * left) / (periods.length - 1);
    const [x, y, half] = [(period) => left + step * period, (top) => 4 + height * top, Math.min(9, step / 5)];
    this.#scale = { left, step, x, y };
    const nameOf = (bar) => shared.communityNames[flow.community[bar]];
    const nodes = (count) => `${count.toLocaleString("en")} node${count === 1 ? "" : "s"}`;
    const bands = flow.source.map((source, band) => {
      const target = flow.target[band];
      const [from, to] = [flow.community[source], flow.community[target]];
      const [x0, x1] = [x(flow.period[source]) + half, x(flow.period[target]) - half];
      const [y0, y1] = [y(flow.source_top[band]), y(flow.target_top[band])];
      const thickness = Math.max(1, flow.count[band] * flow.unit * height);
      const d = `M${x0} ${y0}${curve(x0, y0, x1, y1)}v${thickness}${curve(x1, y1 + thickness, x0, y0 + thickness)}z`;
      const text = `${nodes(flow.count[band])}: ${nameOf(source)}${from === to ? "" : ` → ${nameOf(target)}`}`;
      const made = shape("path", { d, class: from === to ? "band" : "band across", fill: shared.colours[from] }, shape("title", {}, text));
      return Object.assign(made, { touches: [from, to], community: from === to ? from : undefined });
    });
    const bars = flow.period.map((period, bar) => {
      const community = flow.community[bar];
      const box = { x: x(period) - half, y: y(flow.top[bar]), width: 2 * half, height: Math.max(1, flow.size[bar] * flow.unit * height) };
      const text = `${nameOf(bar)}, ${periods[period].label}: ${nodes(flow.size[bar])}`;
      const made = shape("rect", { ...box, class: "bar", fill: shared.colours[community] }, shape("title", {}, text));
      return Object.assign(made, { touches: [community], community });
    });
    this.#marks = [...bands, ...bars];
    this.#cursor = shape("rect", { class: "cursor", y: 0, width: Math.max(3, Math.min(step, 4 * half)), height: all - AXIS_HEIGHT, rx: 3 });
    this.#path = shape("path", { class: "trail" });
    const picture = [this.#cursor, ...this.#marks, this.#path, ...this.#crossing(all - AXIS_HEIGHT, half), ...this.#axis(width, all)];
    this.#host.replaceChildren(shape("svg", { width, height: all, role: "img", "aria-label": "Flow of nodes between communities" }, ...picture));
  }

  // `stops` are a node's {period, community}. `communities` are brought forward.
  show(period, stops, communities) {
    if (!this.#scale) return;
    const { flow } = this.#film;
    const { x, y } = this.#scale;
    this.#cursor.setAttribute("x", x(period) - this.#cursor.getAttribute("width") / 2);
    this.#cursor.style.display = this.#film.periods.length > 2 ? "" : "none";
    for (const mark of this.#marks) mark.classList.toggle("faint", communities.length > 0 && !mark.touches.some((each) => communities.includes(each)));
    let [d, last] = ["", null];
    for (const stop of stops) {
      const bar = flow.period.findIndex((each, at) => each === stop.period && flow.community[at] === stop.community);
      if (bar < 0) continue;
      const point = { period: stop.period, x: x(stop.period), y: y(flow.top[bar] + (flow.size[bar] * flow.unit) / 2) };
      d += last?.period === stop.period - 1 ? curve(last.x, last.y, point.x, point.y) : `M${point.x} ${point.y}h0`;
      last = point;
    }
    this.#path.setAttribute("d", d);
  }

  #crossing(bottom, half) {
    const { periods } = this.#film;
    const most = Math.max(0.25, ...periods.map(({ crossing }) => crossing));
    const columns = periods.map(({ crossing, label }, period) => {
      const height = ((CROSSING_HEIGHT - 13) * crossing) / most;
      const box = { x: this.#scale.x(period) - half, y: bottom - height, width: 2 * half, height };
      return shape("rect", { ...box, class: "crossing" }, shape("title", {}, `${label}: ${percent(crossing)} of edges join two communities`));
    });
    const range = [Math.min, Math.max].map((pick) => percent(pick(...periods.map(({ crossing }) => crossing))));
    const text = `Edges between communities: ${[...new Set(range)].join(" to ")}`;
    return [...columns, shape("text", { x: 2, y: bottom - CROSSING_HEIGHT + 10, class: "note" }, text)];
  }

  #axis(width, bottom) {
    const labels = this.#film.periods.map(({ label }) => (label.length > 22 ? `${label.slice(0, 21)}…` : label));
    const room = 6.2 * Math.max(...labels.map(({ length }) => length));
    const every = Math.ceil((1.35 * room + 6) / this.#scale.step);
    return labels.flatMap((label, period) => {
      const x = Math.max(room / 2, Math.min(width - room / 2, this.#scale.x(period)));
      const fits = period % every === 0;
      return fits ? [shape("text", { x, y: bottom - 4, "text-anchor": "middle" }, label)] : [];
    });
  }
}
