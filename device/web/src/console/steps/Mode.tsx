import type { ConsoleMode } from "../modes/mode.ts";
import type { Store } from "../store.ts";

export function Mode({ store, mode }: { store: Store; mode: ConsoleMode }) {
  return (
    <form
      class="card"
      onSubmit={(event) => {
        event.preventDefault();
        store.choose({ setUp: "electrodes" });
      }}
    >
      <h1>Which session?</h1>
      <label class="tick boxed mode">
        <input type="radio" name="mode" checked />
        <span>
          <b>{mode.title}</b>
          <small class="quiet">{mode.summary}</small>
        </span>
      </label>
      <mode.Options
        settings={store.settings}
        change={(changes) => store.choose({ changes: { ...store.choices.changes, ...changes } })}
      />
      <div class="row">
        <button type="button" onClick={() => store.choose({ setUp: "patient" })}>
          Back
        </button>
        <button type="submit" class="primary">
          Next
        </button>
      </div>
    </form>
  );
}
