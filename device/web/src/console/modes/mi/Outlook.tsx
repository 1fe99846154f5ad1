// Before the start: what this session will use, and what it lacks.

import type { Store } from "../../store.ts";
import { givesCurrent, prescriptionInWords } from "./words.ts";

export function Outlook({ store }: { store: Store }) {
  const { chart, state, settings } = store;
  if (!chart || !state) return null;
  const therapy = settings.task === "therapy";
  const fes = settings.task === "fes_test" || (therapy && settings.fes === true);
  const absence = (output: "interlock" | "stimulator") =>
    state.outputs[output] === undefined ? `This node has no ${output}.` : state.outputs[output];
  const lacks = [
    therapy &&
      chart.model === null &&
      "This patient has no model. Calibrate, train and deploy one.",
    fes && chart.objection,
    fes &&
      therapy &&
      !givesCurrent(chart.prescription) &&
      "Nothing is prescribed. Do the manual test.",
    fes && absence("interlock"),
    fes && absence("stimulator"),
  ].filter(Boolean);
  return (
    <>
      {lacks.map((text) => (
        <p key={text} class="flag">
          {text}
        </p>
      ))}
      {therapy && chart.model !== null && (
        <>
          <p>
            Model {chart.model} ({chart.method}).{" "}
            {fes ? `FES: ${prescriptionInWords(chart.prescription)}.` : "No FES."}
          </p>
          {chart.limits.map((text) => (
            <p key={text} class="quiet">
              {text}
            </p>
          ))}
        </>
      )}
      {fes && (
        <p class="quiet">
          Keep the node, the board and any phone 30 cm from the stimulator, its leads and its pads.
        </p>
      )}
    </>
  );
}
