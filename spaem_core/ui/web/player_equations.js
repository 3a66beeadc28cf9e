// The equation of the current step, with the numbers of one edge or node filled in.
// `u` is π_r β_ri, stored community by community.

import { make } from "./elements.js";

const SHOWN_COMMUNITIES = 3;
const SHOWN_TERMS = 17; // any further ones are added up as a last term

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const signed = (value) =>
  value.toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 }).replace("-", "−");

function figure(value) {
  if (value < 1e-12) return "0";
  return value < 1e-4 ? value.toExponential(1) : String(Number(value.toPrecision(3)));
}

function parameters(u, n) {
  const pi = Array.from({ length: u.length / n }, (_, r) => total(u.subarray(r * n, (r + 1) * n)));
  return { pi, beta: (r, node) => (pi[r] ? u[r * n + node] / pi[r] : 0) };
}

function posterior({ pi, beta }, a, b) {
  const joint = pi.map((weight, r) => weight * beta(r, a) * beta(r, b));
  const probability = total(joint);
  return { joint, probability, q: joint.map((value) => value / probability) };
}

const largestFirst = (values) => [...values.keys()].sort((a, b) => values[b] - values[a]);
export const endsOf = (scene, edge) => scene.edgeEnds.slice(2 * edge, 2 * edge + 2);
export const edgesOf = (scene, node) => [...scene.edgeSplits.keys()].filter((edge) => endsOf(scene, edge).includes(node));

function symbol(letter, subscript) {
  return make("span", "symbol", make("i", "", letter), make("sub", "", subscript));
}

function workedLines(scene, values, line) {
  const matters = (r, rank) => !rank || values.length === 2 || (rank < SHOWN_COMMUNITIES && values[r] > 0.01 * total(values));
  const shown = largestFirst(values).filter(matters).sort((a, b) => a - b);
  const lines = shown.map((r) => {
    const swatch = make("span", "swatch");
    swatch.style.background = scene.colours[r];
    swatch.title = scene.communityNames[r];
    return make("div", "worked", swatch, make("div", "", ...line(r)));
  });
  const rest = values.length - shown.length;
  return rest ? [...lines, make("div", "aside", `and ${rest} more with smaller values`)] : lines;
}

export function explainStart(scene, u, node) {
  const { pi, beta } = parameters(u, scene.ids.length);
  const values = pi.map((weight, r) => weight * beta(r, node));
  return [
    make("h3", "", "A random start: every node is a bit of everything"),
    make("div", "formula", symbol("u", "ri"), " = ", symbol("π", "r"), " ", symbol("β", "ri")),
    make("div", "aside", `For node i = ${scene.names[node]}. Click any node or edge to follow it.`),
    ...workedLines(scene, values, (r) => [
      `u = ${figure(pi[r])} × ${figure(beta(r, node))} = `,
      make("b", "", figure(values[r])),
    ]),
  ];
}

export function explainE(scene, u, edge) {
  const [a, b] = endsOf(scene, edge);
  const model = parameters(u, scene.ids.length);
  const { joint, probability, q } = posterior(model, a, b);
  const product = (r) => [symbol("π", r), " ", symbol("β", `${r}i`), " ", symbol("β", `${r}j`)];
  return [
    make("h3", "", "E-step: which community made each edge?"),
    make("div", "formula", symbol("q", "ij,r"), " = ", ...product("r"), " / ", symbol("Σ", "s"), " ", ...product("s")),
    make("div", "aside", `For the edge from i = ${scene.names[a]} to j = ${scene.names[b]}:`),
    ...workedLines(scene, joint, (r) => [
      `q = ${[model.pi[r], model.beta(r, a), model.beta(r, b)].map(figure).join(" × ")} / ${figure(probability)} = `,
      make("b", "", q[r].toFixed(2)),
    ]),
  ];
}

// The terms of a sum, to as many places as its total needs. The one at `chosen` is always shown, and marked.
function writtenSum(terms, chosen) {
  const places = Math.max(2, 1 - Math.floor(Math.log10(total(terms))));
  const written = (value) => (places > 6 ? figure(value) : value.toFixed(places));
  const order = [...terms.keys()].sort((a, b) => Number(b === chosen) - Number(a === chosen));
  const parts = order.slice(0, SHOWN_TERMS).map((at) => (at === chosen ? make("mark", "", written(terms[at])) : written(terms[at])));
  const rest = order.slice(SHOWN_TERMS).map((at) => terms[at]);
  if (rest.length) parts.push(`${written(total(rest))} (the other ${rest.length === 1 ? "edge" : `${rest.length} edges`})`);
  return parts.length ? parts.flatMap((part) => [" + ", part]).slice(1) : ["0"];
}

export function explainM(scene, frame, node, weights, chosenEdge) {
  const n = scene.ids.length;
  const [before, after] = [parameters(frame.before, n), parameters(frame.after, n)];
  const edges = edgesOf(scene, node);
  const posteriors = edges.map((edge) => posterior(before, ...endsOf(scene, edge)).q);
  const terms = after.pi.map((_, r) => edges.map((edge, at) => weights[edge] * posteriors[at][r]));
  const allTies = 2 * total(weights);
  const weighted = weights.some((weight) => weight !== 1) ? [symbol("w", "ij"), " "] : [];
  const chosen = edges.indexOf(chosenEdge);
  const far = chosen >= 0 && scene.names[endsOf(scene, chosenEdge).find((end) => end !== node)];
  const subject = chosen < 0 ? `For node i = ${scene.names[node]}.` : `The edge from i = ${scene.names[node]} to j = ${far} is the marked term.`;
  return [
    make("h3", "", "M-step: each node adds up its edges"),
    make(
      "div",
      "formula",
      make("span", "", symbol("k", "ri"), " = ", symbol("Σ", "j"), " ", ...weighted, symbol("q", "ij,r")),
      make("span", "", symbol("β", "ri"), " = ", symbol("k", "ri"), " / ", symbol("K", "r")),
      make("span", "", symbol("π", "r"), " = ", symbol("K", "r"), " / ", symbol("Σ", "s"), symbol("K", "s")),
    ),
    make("div", "aside", `${subject} K is the sum of k over all nodes.`),
    ...workedLines(scene, terms.map(total), (r) => {
      const [ties, community] = [figure(total(terms[r])), figure(after.pi[r] * allTies)];
      return [
        "k = ",
        ...writtenSum(terms[r], chosen),
        " = ",
        make("b", "", ties),
        make("br", ""),
        `β = ${ties} / ${community} = `,
        make("b", "", figure(after.beta(r, node))),
        `,  π = ${community} / ${figure(allTies)} = `,
        make("b", "", after.pi[r].toFixed(2)),
      ];
    }),
  ];
}
