import { progressOf } from "../../../room/messages.ts";
import type { ConsoleMode } from "../mode.ts";
import { Commands } from "./Commands.tsx";
import { ManualTest } from "./Fes.tsx";
import { Options } from "./Options.tsx";
import { Outlook } from "./Outlook.tsx";
import { Progress } from "./Progress.tsx";
import { Result } from "./Result.tsx";
import { describe } from "./words.ts";

export const mi: ConsoleMode = {
  title: "Stroke rehabilitation",
  summary: "An imagined movement moves a virtual arm, and the real one by FES.",
  start: "Start",
  shortcuts: [{ keys: ["d"], command: { type: "demonstrate" } }],
  ...{ Options, Outlook, Progress, Commands, Question: ManualTest, Result, describe },
  score({ hello, state }) {
    const { stage, reference = null, threshold = null } = progressOf(state) ?? {};
    const deciding = stage === "move" && reference !== null && threshold !== null;
    const most = 5 * (hello?.thresholds.rest_sd ?? 1);
    return {
      name: "level",
      threshold: deciding ? reference + threshold : null,
      range: [-most, most],
      labels: ["Rest", "Move"],
      flashes: false,
    };
  },
  awaitsAnswer: () => false,
  isComplete: (state) => progressOf(state)?.task === "fes_test",
};
