import type { Store } from "../store.ts";

export function Preferences({ store }: { store: Store }) {
  const { controllers, speaking } = store.choices;

  function allow(allowed: boolean) {
    store.send({ type: "allow_controllers", allowed });
    store.choose({ controllers: allowed });
  }

  function speak(wanted: boolean) {
    store.choose({ speaking: wanted });
    if (!wanted) return;
    store.voice
      .wake()
      .catch((error: Error) =>
        store.choose({ speaking: false, refusal: `No sound: ${error.message}` }),
      );
  }

  return (
    <div class="wide preferences">
      <label class="tick">
        <input
          type="checkbox"
          checked={speaking}
          onChange={(event) => speak(event.currentTarget.checked)}
        />
        Speak the cues here
      </label>
      {(controllers || store.state?.display?.view === "xr") && (
        <label class="tick">
          <input
            type="checkbox"
            checked={controllers}
            onChange={(event) => allow(event.currentTarget.checked)}
          />
          Allow commands from controllers
        </label>
      )}
    </div>
  );
}
