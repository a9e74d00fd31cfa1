import type { Options } from '@elbow/client';
import type { Editor } from '../editor.js';
import { Slider, Switch } from './controls.js';
import type { Range } from './controls.js';
import { COST_RANGES, IDLE, OPTION_RANGES } from './ranges.js';
import type { Setting } from './ranges.js';
import { RouterChoice } from './router_choice.js';

export const STYLES = [
  { value: 'STYLE_ORTHOGONAL', label: 'Orthogonal', icon: 'M3 19H16V5H29' },
  { value: 'STYLE_OCTILINEAR', label: 'Octilinear', icon: 'M3 19H9L23 5H29' },
  { value: 'STYLE_POLYLINE', label: 'Polyline', icon: 'M3 19L10 7L22 15L29 5' },
  { value: 'STYLE_CURVED', label: 'Curved', icon: 'M3 19C20 19 12 5 29 5' },
  { value: 'STYLE_STRAIGHT', label: 'Straight', icon: 'M3 19L29 5' },
] as const;

interface SlidersProps<K extends Setting> {
  idle: (setting: K) => string | undefined;
  title: string;
  ranges: Record<K, Range>;
  values: Partial<Record<NoInfer<K>, number>>;
  onInput: (values: Partial<Record<K, number>>) => void;
  onCommit: () => void;
}

function Sliders<K extends Setting>({
  title,
  ranges,
  values,
  idle,
  onInput,
  onCommit,
}: SlidersProps<K>) {
  const keys = Object.keys(ranges) as K[];
  const set = (which: K[], value?: number) =>
    onInput({ ...values, ...Object.fromEntries(which.map((key) => [key, value])) });
  const reset = () => {
    set(keys);
    onCommit();
  };
  return (
    <>
      <h2>
        {title}
        {keys.some((key) => values[key] !== undefined) && <button onClick={reset}>Defaults</button>}
      </h2>
      {keys.map((key) => (
        <Slider
          range={ranges[key]}
          value={values[key]}
          idle={idle(key)}
          onInput={(value) => set([key], value)}
          onCommit={onCommit}
        />
      ))}
    </>
  );
}

export function Settings({ editor }: { editor: Editor }) {
  const options = editor.options.value;
  const set = (some: Options) => editor.edit({ options: { ...options, ...some } });
  const slide = (some: Options) => editor.history.extend({ options: { ...options, ...some } });
  const commit = () => editor.history.commit();
  const styles = editor.styles.value.split(' ');
  const inUse = STYLES.filter(({ value }) => styles.includes(value));
  const idle = (setting: Setting) =>
    inUse.every(({ value }) => IDLE[value].includes(setting))
      ? inUse.map(({ label }) => label.toLowerCase()).join(' or ')
      : undefined;
  const { keepRoutes } = editor.routing;
  return (
    <div class="settings">
      <RouterChoice />
      <section>
        <h2>Style</h2>
        <div class="styles">
          {STYLES.map(({ value, label, icon }) => (
            <button
              aria-pressed={editor.diagram.styleOf() === value}
              onClick={() => editor.restyle({ options: { ...options, style: value } })}
            >
              <svg viewBox="0 0 32 24" aria-hidden="true">
                <path d={icon} />
              </svg>
              {label}
            </button>
          ))}
        </div>
      </section>
      <section>
        <Sliders
          title="Options"
          ranges={OPTION_RANGES}
          values={options}
          idle={idle}
          onInput={slide}
          onCommit={commit}
        />
        <Switch
          label="Line jumps"
          help="Hop where routes cross"
          on={options.lineJumps}
          onChange={(lineJumps) => set({ lineJumps })}
        />
        <Switch
          label="Share trunks"
          help="Draw trees with one stem and one bar"
          idle={idle('shareTrunks')}
          on={options.shareTrunks}
          onChange={(shareTrunks) => set({ shareTrunks })}
        />
        <Switch
          label="Keep routes"
          help="Leave each route as it is for as long as it is sound"
          on={keepRoutes.value}
          onChange={(on) => (keepRoutes.value = !!on)}
        />
        <Switch
          label="Independent routes"
          help="Route each connector as if it were the only one"
          on={options.independent}
          onChange={(independent) => set({ independent })}
        />
      </section>
      <section>
        <Sliders
          title="Costs"
          ranges={COST_RANGES}
          values={options.costs ?? {}}
          idle={idle}
          onInput={(costs) => slide({ costs })}
          onCommit={commit}
        />
      </section>
    </div>
  );
}
