import type { Outcome } from '@elbow/client';
import { follow } from '../editor.js';
import type { Editor } from '../editor.js';
import { online, router } from '../router.js';

const FLAGS: { outcome: Outcome; name: string; help: string }[] = [
  { outcome: 'OUTCOME_TIGHT', name: 'tight', help: 'Closer to a shape than the margin' },
  { outcome: 'OUTCOME_BLOCKED', name: 'blocked', help: 'Crosses a shape' },
  { outcome: 'OUTCOME_INVALID', name: 'invalid', help: 'The connector is at fault' },
];

const COUNT = new Intl.NumberFormat('en');
const milliseconds = (ms: number) => `${ms.toFixed(ms < 1 ? 2 : ms < 100 ? 1 : 0)} ms`;

/** The latest round trips. A full bar is a 60 Hz frame or more. */
function Sparkline({ values }: { values: number[] }) {
  const bars = values.toReversed().map((ms, i) => `M${143 - 3 * i} 18v${-Math.min(18, 1 + ms)}`);
  return (
    <svg class="sparkline" viewBox="0 0 144 18" aria-hidden="true">
      <path class="base" d="M0 17.5H144" />
      <path d={bars.join('')} />
    </svg>
  );
}

/** Each press goes to the next route with this outcome. */
function Flag({ editor, outcome, name, help }: { editor: Editor } & (typeof FLAGS)[number]) {
  follow(editor.routing.answers);
  const ids = editor.routing.withOutcome(outcome);
  const next = () =>
    editor.reveal(
      ids[(ids.indexOf(editor.selection.value.connector ?? '') + 1) % ids.length] ?? '',
    );
  return (
    <button
      class={`flag ${name}`}
      title={`${help}. Click to go to the next.`}
      disabled={ids.length === 0}
      onClick={next}
    >
      {COUNT.format(ids.length)} {name}
    </button>
  );
}

export function StatusBar({ editor }: { editor: Editor }) {
  const { routing, diagram } = editor;
  const last = routing.last.value;
  const connected = online.value && !routing.retrying.value;
  const { server } = router.value;
  return (
    <footer aria-busy={routing.busy}>
      <span class={connected ? 'link up' : 'link down'}>
        {!server ? 'In this page' : connected ? 'Connected' : 'No server'}
      </span>
      {last ? (
        <>
          <span class="figure">
            {last.wholeScene ? 'Whole scene' : 'Round trip'} <b>{milliseconds(last.roundTripMs)}</b>
          </span>
          <Sparkline values={routing.roundTrips.value} />
          <span class="figure compute">
            {last.cacheHit ? 'From cache' : server ? 'In the server' : 'In the router'}{' '}
            <b>{milliseconds(last.computeMs)}</b>
          </span>
          <span class="rerouted-count">
            Rerouted <b>{COUNT.format(last.changed.length)}</b> of{' '}
            {COUNT.format(diagram.connectors.size)}
          </span>
        </>
      ) : (
        <span>Routing…</span>
      )}
      <span class="spinner" />
      <span class="shape-count">{COUNT.format(diagram.shapes.size)} shapes</span>
      <span class="flags">
        {FLAGS.map((flag) => (
          <Flag editor={editor} {...flag} />
        ))}
      </span>
    </footer>
  );
}
