// The events and the progress of the photosensitivity test.

import type { Colours, EventOf, Events, Output } from "../../../shared/messages.ts";

export type Direction = "ascending" | "descending";
export type Word = "confirmed" | "artefact";
type Finder = "detector" | "operator";

export interface Verdict {
  hz: number;
  asked_hz: number | null;
  verdict: "clean" | "ppr" | "artefact" | "undelivered" | "untested";
  by: Finder;
  reason: "display" | "skipped" | "undelivered" | null;
}

export interface Result {
  outcome: "ppr" | "no_ppr" | "inconclusive";
  lower_hz: number | null;
  upper_hz: number | null;
  untested_hz: number[];
}

export interface Rate {
  hz: number;
  output: Output | null;
  verdict: Verdict | null;
}

export interface Progress {
  stage: "baseline" | "train" | "pause" | "finished";
  elapsed_s: number;
  length_s: number;
  due: { hz: number; direction: Direction; output: Output } | null;
  colours: Colours;
  rates: Rate[];
  question: { found_s: number; by: Finder; response: Verdict | null; word: Word | null } | null;
  result: Result;
}

export type PprEvent = Events<{
  train_start: { hz: number; direction: Direction; output: Output; colours: Colours };
  verdict: Verdict;
  steer: { action: string };
  mark: object;
  judge: { found_s: number; word: Word };
  result: Result;
}>;

export function progressOf(state: EventOf<"state"> | null): Progress | null {
  return state?.progress.stage ? (state.progress as unknown as Progress) : null;
}
