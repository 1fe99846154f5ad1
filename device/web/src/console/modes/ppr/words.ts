// The photosensitivity test, in words.

import type { Colours, NodeEvent } from "../../../shared/messages.ts";
import type { Line } from "../../words.ts";
import type { PprEvent, Result, Verdict } from "./messages.ts";

export const COLOURS: Record<Colours, string> = {
  white: "White on black",
  red: "Red on deep blue",
  blue: "Blue on black",
};

const UNTESTED = {
  display: "the display cannot show it",
  skipped: "skipped",
  undelivered: "the display dropped too many frames",
};

const STEERS: Record<string, string> = {
  reset: "Reset to the first frequency. Responses are kept.",
  next: "On to the next frequency.",
  upward: "Upward pattern.",
  downward: "Downward pattern.",
};

export function resultInWords({ outcome, lower_hz, upper_hz }: Result): string {
  if (outcome === "no_ppr") return "No response detected";
  if (outcome === "inconclusive") {
    return `Inconclusive${lower_hz === null ? "" : `, with a response at ${lower_hz} Hz`}`;
  }
  return lower_hz === upper_hz
    ? `A response at ${lower_hz} Hz only`
    : `Responses from ${lower_hz} to ${upper_hz} Hz`;
}

function verdictInWords({ verdict, reason }: Verdict): string {
  return {
    clean: "no response",
    ppr: "response",
    artefact: "withdrawn, to be repeated",
    undelivered: "not shown as asked",
    untested: `untested, ${UNTESTED[reason ?? "skipped"]}`,
  }[verdict];
}

export function describe(given: NodeEvent): Line | null {
  const event = given as unknown as PprEvent;
  switch (event.type) {
    case "train_start": {
      const light = event.output === "interlock" ? "lamp" : COLOURS[event.colours].toLowerCase();
      return { text: `Train at ${event.hz} Hz, ${light}.` };
    }
    case "verdict":
      return { text: `${event.hz} Hz: ${verdictInWords(event)}.`, grave: event.verdict === "ppr" };
    case "steer":
      return {
        text: STEERS[event.action] ?? `${COLOURS[event.action as Colours]} from the next train.`,
      };
    case "mark":
      return { text: "The operator marked a discharge.", grave: true };
    case "judge":
      return {
        text: `The operator's word: ${event.word === "artefact" ? "not a discharge" : "a discharge"}.`,
      };
    case "result":
      return { text: `${resultInWords(event)}.` };
    default:
      return null;
  }
}
