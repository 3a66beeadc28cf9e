// A scene as Python packs it (scenes/browser.py), and what follows from it. types.d.ts lists its fields.

const HEAVY_SCENE = 3000; // nodes and edges; beyond it, pictures are kept and reused

const ARRAYS = { int8: Int8Array, uint8: Uint8Array, int16: Int16Array, uint16: Uint16Array, int32: Int32Array };

function unpackArray({ type, base64 }) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new ARRAYS[type](bytes.buffer);
}

// Numbers come as whole multiples of 1 / scale; rows come with their width or with their lengths.
export function unpackField(field) {
  if (field?.lengths) {
    const items = unpackField(field.items);
    let at = 0;
    return unpackField(field.lengths).map((length) => items.slice(at, (at += length)));
  }
  if (field?.columns) {
    const [first, second] = field.columns.map(unpackField);
    return first.map((value, row) => [value, second[row]]);
  }
  if (!field?.type) return field;
  const [whole, { scale }] = [unpackArray(field), field];
  const values = new Array(whole.length);
  for (let at = 0; at < whole.length; at++) values[at] = whole[at] / scale;
  return values;
}

export const unpackScene = (fields) => /** @type {Scene} */ (Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, unpackField(field)])));

export const isHeavy = (scene) => scene.ids.length + scene.edgeSplits.length > HEAVY_SCENE;
export const colourOf = (scene, community) => scene.colours[community] ?? scene.grey;
export const fillOf = (scene, node) => (scene.fills ? scene.fillColours[scene.fills[node]] : colourOf(scene, scene.communities[node]));
export const endsOf = (scene, edge) => [scene.edgeEnds[2 * edge], scene.edgeEnds[2 * edge + 1]];

export function edgesWhere({ edgeEnds }, matches) {
  const edges = [];
  for (let at = 0; at < edgeEnds.length; at += 2) if (matches(edgeEnds[at], edgeEnds[at + 1])) edges.push(at / 2);
  return edges;
}

/** @param {Scene} scene */
export function nodesWith(scene, ids) {
  const wanted = new Set(ids);
  return [...scene.ids.keys()].filter((node) => wanted.has(scene.ids[node]));
}

/** @param {Scene} scene */
export function membersOf(scene, community) {
  const members = new Set(scene.overlaps.filter((pair) => pair[1] === community).map(([node]) => node));
  scene.communities.forEach((own, node) => own === community && members.add(node));
  return members;
}

// What a selection brings forward: {nodes, edges}, with its `centre` or `community` if it has one. Or null.
/** @param {Scene} scene @param {Choice} choice */
export function highlightOf(scene, { node: id, link, community, nodes: ids }) {
  const centre = scene.ids.indexOf(id);
  if (centre >= 0) {
    const edges = edgesWhere(scene, (a, b) => a === centre || b === centre);
    return { centre, edges, nodes: new Set([...edges.flatMap((edge) => endsOf(scene, edge)), centre]) };
  }
  if (link) {
    const edges = edgesWhere(scene, (a, b) => link.includes(scene.ids[a]) && link.includes(scene.ids[b]));
    return edges.length ? { edges, nodes: new Set(endsOf(scene, edges[0])) } : null;
  }
  const nodes = ids ? new Set(nodesWith(scene, ids)) : Number.isInteger(community) ? membersOf(scene, community) : new Set();
  return nodes.size ? { community, nodes, edges: edgesWhere(scene, (a, b) => nodes.has(a) && nodes.has(b)) } : null;
}

// For each node of `scene`, its position in `before`, or undefined.
/** @param {Scene} scene */
export function counterparts(scene, before) {
  if (scene.kind !== before.kind) return [];
  const key = scene.kind === "nodes" ? "names" : "ids";
  if (scene[key] === before[key]) return [...scene.ids.keys()];
  const known = new Map(before[key].map((name, node) => [name, node]));
  return scene[key].map((name) => known.get(name));
}
