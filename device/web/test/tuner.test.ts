import assert from "node:assert/strict";
import { test } from "node:test";
import { Meter } from "../src/headset/meter.ts";
import { Tuner } from "../src/headset/tuner.ts";

for (const hz of [60, 72, 80, 90, 120]) {
  test(`the meter reads ${hz} Hz through a coarse clock and dropped frames`, () => {
    const meter = new Meter();
    for (let frame = 0; frame < 2 * hz; frame++) {
      if (frame % 7 !== 3) meter.frame(Math.round((1000 * frame) / hz));
      if (frame === 5) assert.equal(meter.hz, null);
    }
    assert.equal(meter.hz, hz);
  });
}

function display(claimedHz: number[], realHz: number[]) {
  let [hz, timeMs] = [72, 0];
  const tuner = new Tuner(claimedHz, (asked) => {
    if (realHz.includes(asked)) hz = asked;
  });
  return (seconds: number, wantedHz: number | null) => {
    for (const endMs = timeMs + 1000 * seconds; timeMs < endMs; timeMs += 1000 / hz) {
      tuner.frame(timeMs, wantedHz);
    }
    return tuner;
  };
}

test("only the rates that a display really reaches are offered", () => {
  const run = display([72, 80, 90, 120], [72, 80, 90]);
  assert.equal(run(1, null).ready, false);
  assert.deepEqual(run(10, null).offeredHz, [72, 80, 90]);
  assert.equal(run(0, null).ready, true);
});

test("the display is moved to the rate that suits the coming train", () => {
  const run = display([72, 80, 90, 120], [72, 80, 90, 120]);
  run(10, null);
  assert.equal(run(1.5, 16).refreshHz, 80);
  assert.equal(run(1.5, 30).refreshHz, 90);
  assert.equal(run(1.5, 50).refreshHz, 90);
});
