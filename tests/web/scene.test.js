import assert from "node:assert/strict";
import { test } from "node:test";

import { counterparts, highlightOf } from "../../spaem_core/drawing/web/scene.js";

// Two triangles that share c. The ids differ from the positions, as they do in a part of a network.
const BOW_TIE = {
  kind: "nodes",
  ids: [10, 11, 12, 13, 14],
  names: [..."abcde"],
  communities: [0, 0, 0, 1, 1],
  overlaps: [[2, 0], [2, 1]],
  edgeEnds: [0, 1, 0, 2, 1, 2, 2, 3, 2, 4, 3, 4],
};

test("a node brings its neighbours forward", () => {
  assert.deepEqual(highlightOf(BOW_TIE, { node: 13 }), { centre: 3, edges: [3, 5], nodes: new Set([2, 3, 4]) });
});

test("a community includes the nodes that overlap into it", () => {
  assert.deepEqual(highlightOf(BOW_TIE, { community: 1 }), { community: 1, edges: [3, 4, 5], nodes: new Set([2, 3, 4]) });
});

test("what is not in the scene brings nothing forward", () => {
  for (const choice of [{}, { node: 3 }, { link: [10, 14] }, { community: 2 }, { nodes: [] }]) assert.equal(highlightOf(BOW_TIE, choice), null);
});

test("nodes are followed from one scene to the next by their names", () => {
  assert.deepEqual(counterparts({ ...BOW_TIE, names: [..."exa"] }, BOW_TIE), [4, undefined, 0]);
});
