// The lists of the period player: moves, events and one node's path.

import { make } from "./elements.js";

const LISTED = 150;

export const button = (className, onclick, ...children) => Object.assign(make("button", className, ...children), { onclick });
const sureness = (probability) => `${Math.min(99, Math.floor(100 * probability))}%`;

function swatch(film, community) {
  const dot = make("span", "dot");
  dot.style.background = film.shared.colours[community];
  return dot;
}

export const named = (film, community) => make("span", "", swatch(film, community), film.shared.communityNames[community]);

function withRest(rows, unlisted, nothing) {
  const rest = Math.max(0, rows.length - LISTED) + unlisted;
  const ending = rest ? `${rest.toLocaleString("en")} more are in the exported table.` : rows.length ? "" : nothing;
  return [...rows.slice(0, LISTED).map((row) => row()), ending && make("p", "aside", ending)].filter(Boolean);
}

export function moveRows(film, moves, unlisted, nothing, onPick) {
  const row = (move) => () => {
    const when = film.periods.length > 2 ? make("span", "aside", film.periods[move.period].label) : "";
    const way = make("span", "way", swatch(film, move.from), film.isComparison ? "↔ " : "→ ", swatch(film, move.to));
    const head = make("span", "head", make("strong", "", move.node), way, when, make("span", "sure", sureness(move.probability)));
    return button("row", () => onPick(move), head, make("span", "reason", move.reason));
  };
  return withRest(moves.map(row), unlisted, nothing);
}

export function eventRows(film, events, unlisted, nothing, onPick) {
  const row = (event) => () => {
    const when = film.periods.length > 2 ? make("strong", "", film.periods[event.period].label) : "";
    const dots = make("span", "way", ...event.communities.slice(0, 8).map((each) => swatch(film, each)));
    return button("row", () => onPick(event), make("span", "head", when, dots), make("span", "reason", event.text));
  };
  return withRest(events.map(row), unlisted, nothing);
}

// Where a node is in each period that has it: {period, community, also}.
export function stopsOf(film, name) {
  return film.periods.flatMap(({ scene }, period) => {
    const node = scene.names.indexOf(name);
    if (node < 0) return [];
    const community = scene.communities[node];
    return [{ period, community, also: scene.overlaps.filter(([each, other]) => each === node && other !== community).map((pair) => pair[1]) }];
  });
}

// Each node that overlaps in any of `periods`: {node, communities, periods}, those that do so most often first.
export function overlapsIn(film, periods) {
  const found = new Map();
  for (const period of periods) {
    const { names, overlaps } = film.periods[period].scene;
    for (const [at, community] of overlaps) {
      const node = names[at];
      if (!found.has(node)) found.set(node, { node, communities: new Set(), periods: new Set() });
      found.get(node).communities.add(community);
      found.get(node).periods.add(period);
    }
  }
  return [...found.values()].sort((a, b) => b.periods.size - a.periods.size);
}

export function overlapRows(film, overlaps, nothing, onPick) {
  const row = ({ node, communities, periods }) => () => {
    const head = make("span", "head", make("strong", "", node), make("span", "aside", spans(film, [...periods])));
    const where = make("span", "head reason", ...[...communities].map((each) => named(film, each)));
    return button("row", () => onPick({ node, period: [...periods][0] }), head, where);
  };
  return withRest(overlaps.map(row), 0, nothing);
}

// "1991 to 1994, 2001"
function spans(film, periods) {
  const runs = [];
  for (const period of periods) {
    if (runs.at(-1)?.[1] === period - 1) runs.at(-1)[1] = period;
    else runs.push([period, period]);
  }
  return runs.map((run) => [...new Set(run)].map((period) => film.periods[period].label).join(film.isComparison ? " and " : " to ")).join("; ");
}

// A row for each stay in a community: how the node came there, and where else it was meanwhile.
export function pathRows(film, name, stops, onPeriod) {
  const stays = [];
  for (const stop of stops) {
    if (stays.at(-1)?.[0].community === stop.community) stays.at(-1).push(stop);
    else stays.push([stop]);
  }
  return stays.map((stay, at) => {
    const [{ period, community }] = stay;
    const move = film.moves.find((each) => each.node === name && each.period === period);
    const head = make("span", "head", make("strong", "", named(film, community)), make("span", "aside", spans(film, stay.map((stop) => stop.period))));
    const verb = film.isComparison ? "Differs" : "Moved";
    const how = move ? `${verb}, ${sureness(move.probability)} sure: ${move.reason}` : at && !film.movesLeftOut ? "Went along with a merge or a split" : "";
    const overlaps = [...new Set(stay.flatMap(({ also }) => also))].map((other) => {
      const when = spans(film, stay.filter(({ also }) => also.includes(other)).map((stop) => stop.period));
      return make("span", "reason", "Also in ", named(film, other), ` in ${when}`);
    });
    return button("row", () => onPeriod(period), head, how && make("span", "reason", how), ...overlaps);
  });
}
