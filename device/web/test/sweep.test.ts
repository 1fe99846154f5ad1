import assert from "node:assert/strict";
import { test } from "node:test";
import { sweep } from "../src/console/signal/sweep.ts";

test("a sample keeps its place as time goes on, and the pen breaks the line", () => {
  assert.deepEqual(sweep({ t: [18, 19], rows: [[1, 2]] }), { t: [8, 9], rows: [[1, 2]] });
  assert.deepEqual(sweep({ t: [18, 19, 20, 21], rows: [[1, 2, 3, 4]] }), {
    t: [0, 1, 1.001, 8, 9],
    rows: [[3, 4, null, 1, 2]],
  });
});
