import type { LucideIcon } from 'lucide-preact';

interface IconButtonProps {
  label: string;
  icon: LucideIcon;
  keys?: string;
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => void;
}

export function IconButton({ label, icon: Icon, keys, pressed, ...button }: IconButtonProps) {
  return (
    <button
      class="icon"
      aria-label={label}
      title={keys ? `${label} (${keys})` : label}
      aria-pressed={pressed}
      {...button}
    >
      <Icon />
    </button>
  );
}

export interface Range {
  label: string;
  help: string;
  min?: number;
  max: number;
  step?: number;
  /** What the server takes when the value is unset. */
  fallback: number;
  /** Shown for an unset value that is no number. Sliding to `fallback` then unsets it. */
  unsetText?: string;
}

/** `idle` names the style in use, when a control does nothing in it. */
function rowLook(kind: string, help: string, idle?: string) {
  if (!idle) return { class: kind, title: help };
  return { class: `${kind} idle`, title: `${help}. No effect in the ${idle} style.` };
}

const IDLE_TEXT = 'n/a';

interface SliderProps {
  idle?: string;
  range: Range;
  value: number | undefined;
  /** Called as the slider moves, and `onCommit` when it is let go. */
  onInput: (value: number | undefined) => void;
  onCommit: () => void;
}

export function Slider({ range, value, idle, onInput, onCommit }: SliderProps) {
  const { label, help, min = 0, max, step = 1, fallback, unsetText } = range;
  const shown = value ?? fallback;
  return (
    <label {...rowLook('row', help, idle)}>
      <span>{label}</span>
      <input
        type="range"
        aria-label={label}
        {...{ min, max, step }}
        value={shown}
        style={{ '--filled': `${(100 * (shown - min)) / (max - min)}%` }}
        onInput={({ currentTarget: { valueAsNumber } }) =>
          onInput(unsetText && valueAsNumber === fallback ? undefined : valueAsNumber)
        }
        onChange={onCommit}
      />
      <span class={value === undefined ? 'value' : 'value set'}>
        {idle ? IDLE_TEXT : (value ?? unsetText ?? fallback)}
      </span>
    </label>
  );
}

interface SwitchProps {
  label: string;
  help: string;
  idle?: string;
  on: boolean | undefined;
  onChange: (on: true | undefined) => void;
}

export function Switch({ label, help, idle, on = false, onChange }: SwitchProps) {
  return (
    <label {...rowLook('row switch', help, idle)}>
      <span>{label}</span>
      <span class="value" aria-hidden="true">
        {idle && IDLE_TEXT}
      </span>
      <input
        type="checkbox"
        role="switch"
        checked={on}
        onChange={() => onChange(!on || undefined)}
      />
    </label>
  );
}

interface ChoiceProps<T> {
  label: string;
  choices: readonly { value: T | undefined; label: string }[];
  value: T | undefined;
  onChange: (value: T | undefined) => void;
}

/** The first choice stands for any value that is not listed. */
export function Choice<T>({ label, choices, value, onChange }: ChoiceProps<T>) {
  const chosen = Math.max(
    0,
    choices.findIndex((choice) => choice.value === value),
  );
  return (
    <label class="row">
      <span>{label}</span>
      <select
        aria-label={label}
        value={chosen}
        onChange={({ currentTarget }) => onChange(choices[currentTarget.selectedIndex]?.value)}
      >
        {choices.map((choice, i) => (
          <option value={i}>{choice.label}</option>
        ))}
      </select>
    </label>
  );
}
