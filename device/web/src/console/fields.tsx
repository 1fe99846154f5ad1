// Controls that several panels use.

import type { ComponentChildren } from "preact";
import type { Settings } from "../shared/messages.ts";

interface Field {
  settings: Settings;
  change(changes: Settings): void;
  name: string;
  label: string;
}

export function Choice({
  settings,
  change,
  name,
  label,
  options,
}: Field & { options: Record<string, string> }) {
  return (
    <label class="field">
      {label}
      <select
        value={String(settings[name])}
        onChange={(event) => change({ [name]: event.currentTarget.value })}
      >
        {Object.entries(options).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Seconds({
  settings,
  change,
  name,
  label,
  min,
  max,
}: Field & { min: number; max: number }) {
  return (
    <label class="field">
      {label}, seconds
      <input
        type="number"
        {...{ min, max }}
        step="any"
        required
        defaultValue={String(settings[name])}
        onChange={({ currentTarget }) =>
          currentTarget.validity.valid && change({ [name]: currentTarget.valueAsNumber })
        }
      />
    </label>
  );
}

interface KeyButtonProps {
  /** The key that does the same. */
  hint?: string;
  pressed?: boolean;
  disabled?: boolean;
  class?: string;
  onClick(): void;
  children: ComponentChildren;
}

export function KeyButton({ hint, pressed, children, ...rest }: KeyButtonProps) {
  return (
    <button type="button" aria-pressed={pressed} {...rest}>
      {children}
      {hint && <kbd>{hint}</kbd>}
    </button>
  );
}
