import assert from "node:assert/strict";
import { test } from "node:test";

import { cameraAround, fittedCamera, mixedCamera } from "../../spaem_core/drawing/web/camera.js";

const SIZE = { width: 800, height: 500 };
const inView = ({ x, y, unit }, point) => Math.abs(point[0] - x) * unit <= SIZE.width / 2 && Math.abs(point[1] - y) * unit <= SIZE.height / 2;

test("a camera around discs shows each of them whole, and little else", () => {
  const camera = cameraAround([[-40, 3, 2], [60, 10, 5], [0, -8, 1]], SIZE);
  for (const point of [[-42, 3], [65, 10], [60, 15], [0, -9]]) assert.ok(inView(camera, point));
  assert.ok(!inView(camera, [-52, 3]) && !inView(camera, [75, 10]));
});

test("a map's discs stay above the zoom buttons, which reach 38 pixels up", () => {
  const map = { kind: "communities", positions: [[0, -9], [9, 9]], radii: [1, 1], captions: [], outlines: [], regions: [] };
  for (const width of [340, 564, 1200]) {
    const { y, unit } = fittedCamera(map, { width, height: 300 });
    assert.ok(150 + (10 - y) * unit < 300 - 38);
  }
});

test("a flight ends at its destination, which stays in view all the way", () => {
  const [from, to] = [{ x: 0, y: 0, unit: 2 }, { x: 190, y: -110, unit: 64 }];
  for (let step = 0; step <= 20; step++) assert.ok(inView(mixedCamera(from, to, step / 20), [to.x, to.y]));
  assert.deepEqual(mixedCamera(from, to, 1), to);
});
