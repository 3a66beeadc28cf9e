// Names on the canvas. A label that would touch another, or cover a node, waits for the user to zoom in.

const CELL = 6;
const MAX_LABELS = 160;
const MAX_LEADERS = 8;
const MAX_SINGLED_OUT = 16; // up to this many ringed or boxed nodes are named before all others
const LEADING_DISCS = 12; // on a map, only the names of the largest may cover another disc
const MAX_LABEL_LENGTH = 28;
const AREA_PER_TAG = 26_000; // square pixels
const MOST_COVERED = 0.14;
const SMALLEST_NAMED = 11; // the radius of a region
const SMALLEST_NAMED_PART = 42; // and of one inside another
const FAR_UNIT = 4.5; // pixels; from farther away, nodes are only the dots of their regions
const NAMED_UNIT = 11; // and from this near, those in regions are named

class Occupancy {
  constructor(width, height) {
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

  // The fraction of a box that is taken.
  covered(...box) {
    const cells = [...this.#under(...box)];
    return cells.filter((cell) => this.cells[cell]).length / cells.length;
  }

  isFree(left, top, width, height) {
    if (left < 0 || top < 0 || left + width > this.columns * CELL || top + height > this.rows * CELL) return false;
    for (const cell of this.#under(left, top, width, height)) if (this.cells[cell]) return false;
    return true;
  }
}

const shortened = (text) =>
  text.length > MAX_LABEL_LENGTH ? `${[...text].slice(0, MAX_LABEL_LENGTH - 1).join("")}…` : text;

function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 140 ? "#14181f" : "#ffffff";
}

// Paints a name in a box of its community's colour at the first free place, and returns the box. A place
// is a point and the way from it to the box's middle. With `nodes`, it must leave most of them uncovered.
function paintTag(ctx, shot, taken, { text, colour, size = 13, isLeading = true }, places, nodes = null) {
  const { theme } = shot;
  const [name, height] = [shortened(text), size + 6];
  ctx.font = `${isLeading ? 600 : 400} ${size}px ${theme.font}`;
  const width = ctx.measureText(name).width + 14;
  const box = places
    .filter(([x]) => x >= 0 && x <= shot.width)
    .map(([x, y, across = 0, down = 0]) => [x + ((across - 1) * width) / 2, y + ((down - 1) * height) / 2])
    .map(([left, top]) => [Math.max(3, Math.min(shot.width - width - 3, left)), top, width, height])
    .filter((each) => taken.isFree(...each))
    .map((each) => [each, nodes?.covered(...each) ?? 0])
    .sort((a, b) => a[1] - b[1])
    .find(([, covered]) => covered < MOST_COVERED)?.[0];
  if (!box) return null;
  taken.take(...box);
  ctx.beginPath();
  ctx.roundRect(...box, 4);
  Object.assign(ctx, { globalAlpha: 0.88, fillStyle: theme.background });
  ctx.fill();
  Object.assign(ctx, { globalAlpha: 1, strokeStyle: colour, lineWidth: isLeading ? 2 : 1, fillStyle: theme.text });
  ctx.stroke();
  ctx.fillText(name, box[0] + width / 2, box[1] + height / 2);
  return box;
}

function paintCaptions(ctx, shot, taken, isWanted) {
  return shot.scene.captions.flatMap(({ community, text, x, y }) => {
    const [middle, bottom] = shot.toScreen([x, y]);
    const tag = { text, colour: colourOf(shot.scene, community), size: shot.scene.captions.length > 12 ? 11 : 13 };
    const box = isWanted(community) && paintTag(ctx, shot, taken, tag, [[middle, bottom - 11.5]]);
    return box ? [{ box, community }] : [];
  });
}

function nodesOccupancy(shot, nodes) {
  const grid = new Occupancy(shot.width, shot.height);
  for (const node of nodes) {
    const half = 0.7 * shot.r[node];
    if (isOnScreen(shot, node)) grid.take(shot.x[node] - half, shot.y[node] - half, 2 * half, 2 * half);
  }
  return grid;
}

// The top, bottom, right and left ends of a region, each with the way out from it.
function rimOf(shot, { circles }) {
  return [[0, -1], [0, 1], [1, 0], [-1, 0]].map(([across, down]) => {
    const reach = ([x, y, radius]) => across * x + down * y + radius;
    const [x, y, radius] = circles.reduce((best, circle) => (reach(circle) > reach(best) ? circle : best));
    return [...shot.toScreen([x + across * radius, y + down * radius]), across, down];
  });
}

// From afar the broadest regions are named first, on their middles. Nearer, names move to the rims, where
// they cover no node, and those of broader levels give way.
function paintRegionNames(ctx, shot, taken, isWanted) {
  const isMap = shot.scene.kind === "communities";
  const isFar = isMap || shot.unit < FAR_UNIT;
  const smallest = ({ depth, level }) => (isFar ? (depth ? SMALLEST_NAMED_PART : SMALLEST_NAMED) : level ? SMALLEST_NAMED_PART : SMALLEST_NAMED);
  const named = regionsInView(shot).filter(({ region, r }) => isWanted(region.community) && r >= smallest(region) && (isFar || region.level >= 0));
  if (!isFar) named.sort((a, b) => a.region.level - b.region.level || b.region.size - a.region.size);
  const tags = [];
  const nodes = isFar ? null : nodesOccupancy(shot, shot.scene.ids.keys());
  for (const { region, x, y, r } of named.slice(0, MAX_LABELS)) {
    if (tags.length >= (shot.width * shot.height) / AREA_PER_TAG) break;
    const isLeading = isFar ? !region.depth : !region.level;
    const tag = { text: region.text, colour: colourOf(shot.scene, region.tint), size: isLeading && (isFar || named.length <= 12) ? 12 : 11, isLeading };
    const box = paintTag(ctx, shot, taken, tag, isFar && (!isMap || r < SMALLEST_NAMED_PART) ? [[x, y]] : rimOf(shot, region), nodes);
    if (box) tags.push({ box, region });
  }
  return tags;
}

function paintNameInside(ctx, shot, node) {
  const { scene } = shot;
  const [name, radius] = [scene.names[node], shot.r[node]];
  if (radius < 5 + 1.8 * name.length || (scene.pies[node] && !scene.fills)) return false;
  ctx.font = `600 ${Math.min(15, Math.round(radius * 1.15))}px ${shot.theme.font}`;
  ctx.fillStyle = inkOn(fillOf(scene, node));
  ctx.fillText(name, shot.x[node], shot.y[node] + 0.5);
  return true;
}

// A community's name on its disc, over up to three lines.
function paintNameOnDisc(ctx, shot, node) {
  const room = 1.75 * shot.r[node];
  ctx.font = `600 12px ${shot.theme.font}`;
  const fits = (text) => ctx.measureText(text).width < room;
  const lines = [];
  for (const word of shot.scene.names[node].split(" ")) {
    lines.push(lines.length && fits(`${lines.at(-1)} ${word}`) ? `${lines.pop()} ${word}` : word);
  }
  if (lines.length > Math.min(3, room / 17) || !lines.every(fits)) return false;
  ctx.fillStyle = inkOn(fillOf(shot.scene, node));
  lines.forEach((line, at) => ctx.fillText(line, shot.x[node], shot.y[node] + 13 * (at - (lines.length - 1) / 2)));
  return true;
}

// `taken` holds the labels so far, and `busy` those and the nodes. A leading node's name may cover nodes.
function paintNameBeside(ctx, shot, node, { taken, busy }, leads) {
  const [x, y, gap] = [shot.x[node], shot.y[node], shot.r[node] + (shot.scene.firm[node] ? 7 : 5)];
  const text = shortened(shot.scene.names[node]);
  ctx.font = `${leads ? 600 : 400} 13px ${shot.theme.font}`;
  const width = ctx.measureText(text).width;
  const places = [
    [x - width / 2, y + gap],
    [x + gap, y - 5],
    [x - gap - width, y - 5],
    [x - width / 2, y - gap - 10],
  ].map(([left, top], side) => [side % 3 ? left : Math.max(2, Math.min(shot.width - width - 2, left)), top]);
  const freeIn = (grid) => places.find((corner) => grid.isFree(...corner, width, 10));
  const place = freeIn(busy) ?? (leads && freeIn(taken));
  if (!place) return false;
  for (const grid of [taken, busy]) grid.take(place[0] - 3, place[1] - 1, width + 6, 12);
  ctx.strokeStyle = shot.theme.background;
  ctx.lineWidth = 3.5;
  ctx.strokeText(text, place[0] + width / 2, place[1] + 5);
  ctx.fillStyle = shot.theme.text;
  ctx.fillText(text, place[0] + width / 2, place[1] + 5);
  return true;
}

// `ranked` lists the nodes from the most deserving of a label to the least. Returns the tags.
function paintLabels(ctx, shot, ranked, highlight) {
  const taken = new Occupancy(shot.width, shot.height);
  Object.assign(ctx, { textAlign: "center", textBaseline: "middle", lineJoin: "round", globalAlpha: 1 });
  const isWanted = (community) => !highlight?.dims || community === highlight.community;
  const tags = [...paintCaptions(ctx, shot, taken, isWanted), ...paintRegionNames(ctx, shot, taken, isWanted)];
  const { kind, regions, marked } = shot.scene;
  const isFar = (node) => regions.length && (kind === "nodes" ? shot.unit < NAMED_UNIT && !marked[node] : shot.r[node] < SMALLEST_NAMED);
  const isShown = (node) => (highlight?.dims ? highlight.nodes.has(node) : !isFar(node) || node === highlight?.centre);
  paintNames(ctx, shot, ranked.filter((node) => isShown(node) && isOnScreen(shot, node)), highlight, taken, tags.length);
  return tags;
}

function paintNames(ctx, shot, visible, highlight, taken, tagCount) {
  const busy = nodesOccupancy(shot, visible);
  taken.cells.forEach((cell, at) => (busy.cells[at] |= cell));
  const { names, radii, communities, firm, marked, kind } = shot.scene;
  const around = (node, half) => [shot.x[node] - half, shot.y[node] - half, 2 * half, 2 * half];
  const candidates = [(node) => firm[node] || marked[node], (node) => marked[node]].map((test) => visible.filter(test));
  const singledOut = (shot.height > 280 && candidates.find((nodes) => nodes.length <= MAX_SINGLED_OUT)) || [];
  for (const node of singledOut) taken.take(...around(node, 0.7 * shot.r[node]));
  const led = new Set();
  const areShort = names.every((name) => name.length <= 3);
  const hubRadius = 1.3 * radii[visible[visible.length >> 1]];
  // In a crowd, only the leaders are named until there is room for more.
  let allowance = visible.length <= 70 ? MAX_LABELS : Math.round((shot.width * shot.height) / 15000) - tagCount;
  const centre = highlight?.centre === undefined ? [] : [highlight.centre];
  const first = new Set([...centre, ...singledOut]);
  for (const node of first) allowance -= paintNameBeside(ctx, shot, node, { taken, busy }, true);
  // Another name right beside one of those would be taken for its own.
  for (const node of areShort ? [] : first) {
    for (const grid of [taken, busy]) grid.take(...around(node, shot.r[node] + 10));
  }
  for (const [rank, node] of visible.slice(0, 4 * MAX_LABELS).entries()) {
    if (first.has(node) || (areShort && paintNameInside(ctx, shot, node))) continue;
    if (kind === "communities" && paintNameOnDisc(ctx, shot, node)) continue;
    const isHub = !led.has(communities[node]) && led.size < MAX_LEADERS - tagCount / 2 && radii[node] > hubRadius;
    if (isHub) led.add(communities[node]);
    const leads = kind === "communities" ? rank < LEADING_DISCS : isHub;
    if (allowance > 0 && paintNameBeside(ctx, shot, node, { taken, busy }, leads)) allowance--;
  }
}
