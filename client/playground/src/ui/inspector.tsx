// The properties of the selected shape or connector.

import type { Connector, Heading, Outline, Shape } from '@elbow/client';
import { Trash2 } from 'lucide-preact';
import { follow } from '../editor.js';
import type { Editor } from '../editor.js';
import { END_NAMES } from '../model/diagram.js';
import { isPinned, renamedShape, unpinned } from '../model/edits.js';
import { Choice, IconButton, Slider, Switch } from './controls.js';
import { OPTION_RANGES } from './ranges.js';
import { STYLES } from './settings.js';

const OUTLINES: { value: Outline | undefined; label: string }[] = [
  { value: undefined, label: 'Rectangle' },
  { value: 'OUTLINE_ELLIPSE', label: 'Ellipse' },
  { value: 'OUTLINE_DIAMOND', label: 'Diamond' },
];
const HEADINGS: { value: Heading | undefined; label: string }[] = [
  { value: undefined, label: 'Best side' },
  { value: 'HEADING_UP', label: 'Top' },
  { value: 'HEADING_RIGHT', label: 'Right' },
  { value: 'HEADING_DOWN', label: 'Bottom' },
  { value: 'HEADING_LEFT', label: 'Left' },
];
const ROTATION = {
  label: 'Rotation',
  help: 'Degrees, clockwise',
  min: -180,
  max: 180,
  step: 5,
  fallback: 0,
};
const LABEL = { width: 72, height: 20 };

interface NameProps {
  id: string;
  taken: ReadonlyMap<string, unknown>;
  onRename: (id: string) => void;
}

function Name({ id, taken, onRename }: NameProps) {
  const problemWith = (name: string) =>
    !name ? 'A name cannot be empty.' : name !== id && taken.has(name) ? 'That name is taken.' : '';
  return (
    <label class="row">
      <span>Name</span>
      <input
        key={id}
        type="text"
        name="id"
        autocomplete="off"
        defaultValue={id}
        onInput={({ currentTarget: input }) => input.setCustomValidity(problemWith(input.value))}
        onKeyDown={({ key, currentTarget: input }) => {
          if (key === 'Escape') input.value = id;
          if (key === 'Escape' || (key === 'Enter' && input.reportValidity())) input.blur();
        }}
        onBlur={({ currentTarget: input }) => {
          if (problemWith(input.value)) input.value = id;
          else if (input.value !== id) onRename(input.value);
          input.setCustomValidity('');
        }}
      />
    </label>
  );
}

function ShapeFields({ editor, shape }: { editor: Editor; shape: Shape }) {
  const changed = (some: Partial<Shape>) => ({ shapes: [{ ...shape, ...some }] });
  const slider = (field: 'rotation' | 'margin') => ({
    value: shape[field],
    onInput: (value?: number) => editor.history.extend(changed({ [field]: value })),
    onCommit: () => editor.history.commit(),
  });
  const rename = (id: string) => {
    editor.edit(renamedShape(editor.diagram, shape, id));
    editor.selection.value = { shapes: [id] };
  };
  const { margin } = OPTION_RANGES;
  const ownMargin = {
    ...margin,
    label: 'Own margin',
    fallback: editor.options.value.margin ?? margin.fallback,
  };
  return (
    <>
      <Name id={shape.id} taken={editor.diagram.shapes} onRename={rename} />
      <Choice
        label="Outline"
        choices={OUTLINES}
        value={shape.outline}
        onChange={(outline) => editor.edit(changed({ outline }))}
      />
      <Slider range={ROTATION} {...slider('rotation')} />
      <Slider range={ownMargin} {...slider('margin')} />
      <Switch
        label="Passable"
        help="Routes may cross it freely"
        on={shape.passable}
        onChange={(passable) => editor.edit(changed({ passable }))}
      />
    </>
  );
}

function ConnectorFields({ editor, connector }: { editor: Editor; connector: Connector }) {
  follow(editor.routesRevision);
  const set = (some: Partial<Connector>) =>
    editor.edit({ connectors: [{ ...connector, ...some }] });
  const rename = (id: string) => {
    editor.edit({ removeConnectors: [connector.id], connectors: [{ ...connector, id }] });
    editor.selection.value = { connector: id };
  };
  const problem = editor.routing.routeOf(connector.id)?.problem;
  return (
    <>
      {problem && <p class="problem">{problem}</p>}
      <Name id={connector.id} taken={editor.diagram.connectors} onRename={rename} />
      <Choice
        label="Own style"
        choices={[{ value: undefined, label: 'As the scene' }, ...STYLES]}
        value={connector.style}
        onChange={(style) => set({ style })}
      />
      {END_NAMES.map((name) => (
        <Choice
          label={name === 'source' ? 'Leaves by' : 'Arrives by'}
          choices={HEADINGS}
          value={connector[name]?.headings?.[0]}
          onChange={(heading) =>
            set({ [name]: { ...connector[name], headings: heading && [heading] } })
          }
        />
      ))}
      <Switch
        label="Label"
        help="Show the name on the route"
        on={!!connector.labels?.length}
        onChange={(on) => set({ labels: on && [LABEL] })}
      />
    </>
  );
}

export function Inspector({ editor }: { editor: Editor }) {
  const { selectedShapes: shapes, selectedConnector: connector } = editor;
  const [shape] = shapes;
  if (!shape && !connector) return null;
  return (
    <section class="inspector">
      <h2>
        {connector
          ? 'Connector'
          : shapes.length > 1
            ? `${shapes.length.toLocaleString('en')} shapes`
            : 'Shape'}
        {connector && isPinned(connector) && (
          <button onClick={() => editor.edit({ connectors: [unpinned(connector)] })}>Unpin</button>
        )}
        <IconButton label="Delete" icon={Trash2} onClick={() => editor.deleteSelection()} />
      </h2>
      {connector && <ConnectorFields editor={editor} connector={connector} />}
      {shape && shapes.length === 1 && <ShapeFields editor={editor} shape={shape} />}
    </section>
  );
}
