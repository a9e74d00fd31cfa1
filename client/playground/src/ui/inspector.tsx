// The properties of the selected shape or connector.

import type { Connector, Endpoint, Heading, LabelSide, Port, Shape } from '@elbow/client';
import type { Signal } from '@preact/signals';
import { Trash2 } from 'lucide-preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { follow } from '../editor.js';
import type { Editor } from '../editor.js';
import { END_NAMES } from '../model/diagram.js';
import type { EndName } from '../model/diagram.js';
import { isPinned, renamedConnector, renamedShape, unpinned } from '../model/edits.js';
import { pointOf, SIDE_MIDDLES } from '../model/geometry.js';
import { POLYGONS } from '../model/polygons.js';
import { Choice, IconButton, Slider, Switch } from './controls.js';
import { OPTION_RANGES } from './ranges.js';
import { STYLES } from './settings.js';

type Form = Pick<Shape, 'outline' | 'polygon'>;
type Sides = Pick<Endpoint, 'headings' | 'ports'>;

const FORMS: { value: Form; label: string }[] = [
  { value: {}, label: 'Rectangle' },
  { value: { outline: 'OUTLINE_ELLIPSE' }, label: 'Ellipse' },
  { value: { outline: 'OUTLINE_DIAMOND' }, label: 'Diamond' },
  ...Object.entries(POLYGONS).map(([label, polygon]) => ({
    value: { outline: 'OUTLINE_POLYGON' as const, polygon },
    label,
  })),
];

/** In the order of SIDE_MIDDLES. */
const HEADINGS: Heading[] = ['HEADING_UP', 'HEADING_RIGHT', 'HEADING_DOWN', 'HEADING_LEFT'];
const portsAt = (...sides: number[]): Port[] => sides.map((i) => ({ anchor: SIDE_MIDDLES[i] }));
const SIDES: { value: Sides; label: string }[] = [
  { value: {}, label: 'Best side' },
  ...['Top', 'Right', 'Bottom', 'Left'].map((label, i) => ({
    value: { headings: HEADINGS.slice(i, i + 1) },
    label,
  })),
  { value: { ports: portsAt(3, 1) }, label: 'Left or right port' },
  { value: { ports: portsAt(0, 2) }, label: 'Top or bottom port' },
  { value: { ports: portsAt(0, 1, 2, 3) }, label: 'Any of four ports' },
];

const LABEL_SIDES: { value: LabelSide | undefined; label: string }[] = [
  { value: undefined, label: 'On the route' },
  { value: 'LABEL_SIDE_LEFT', label: 'To its left' },
  { value: 'LABEL_SIDE_RIGHT', label: 'To its right' },
  { value: 'LABEL_SIDE_EITHER', label: 'On the clearer side' },
  { value: 'LABEL_SIDE_ANY', label: 'On it, or else beside' },
];

/** The choices, and which of them `own` is. One that only a file can give is added to them. */
function among<T>(choices: { value: T; label: string }[], own: T, key: (value: T) => unknown) {
  const text = (value: T) => JSON.stringify(key(value));
  const listed = choices.find(({ value }) => text(value) === text(own));
  if (listed) return { choices, value: listed.value };
  return { choices: [...choices, { value: own, label: 'As in the file' }], value: own };
}

const formKey = ({ outline, polygon = [] }: Form) => [
  outline === 'OUTLINE_RECTANGLE' ? undefined : outline,
  polygon.map(pointOf),
];
const sidesKey = ({ headings = [], ports = [] }: Sides) => [
  headings,
  ports.map((port) => [pointOf(port.anchor ?? {}), port.headings]),
];

const HEAD = { help: 'The size of the arrowhead', max: 40, fallback: 0, unsetText: 'auto' };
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
  /** Names the element whose field is to take the keyboard. */
  naming?: Signal<string | undefined>;
  onRename: (id: string) => void;
}

function Name({ id, taken, naming, onRename }: NameProps) {
  const field = useRef<HTMLInputElement>(null);
  const isNew = naming?.value === id;
  useLayoutEffect(() => {
    if (!naming || !isNew) return;
    field.current?.focus();
    field.current?.select();
    naming.value = undefined;
  }, [naming, isNew]);
  const problemWith = (name: string) =>
    !name ? 'A name cannot be empty.' : name !== id && taken.has(name) ? 'That name is taken.' : '';
  return (
    <label class="row">
      <span>Name</span>
      <input
        key={id}
        ref={field}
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
      <Name id={shape.id} taken={editor.diagram.shapes} naming={editor.naming} onRename={rename} />
      <Choice
        label="Outline"
        {...among<Form>(FORMS, shape, formKey)}
        onChange={(form) =>
          editor.edit(changed({ outline: form?.outline, polygon: form?.polygon }))
        }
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

function EndFields({
  editor,
  connector,
  name,
}: {
  editor: Editor;
  connector: Connector;
  name: EndName;
}) {
  const end = connector[name] ?? {};
  const changed = (some: Endpoint) => ({
    connectors: [{ ...connector, [name]: { ...end, ...some } }],
  });
  // Ports are places on a shape, and take the place of an anchor.
  const choices = SIDES.filter(({ value }) => !value.ports || end.shape !== undefined);
  const choose = ({ headings, ports }: Sides = {}) =>
    editor.edit(changed({ headings, ports, anchor: ports ? undefined : end.anchor }));
  return (
    <>
      <Choice
        label={name === 'source' ? 'Leaves by' : 'Arrives by'}
        {...among<Sides>(choices, end, sidesKey)}
        onChange={choose}
      />
      <Slider
        range={{ ...HEAD, label: name === 'source' ? 'Tail size' : 'Head size' }}
        value={end.headSize}
        onInput={(headSize) => editor.history.extend(changed({ headSize }))}
        onCommit={() => editor.history.commit()}
      />
    </>
  );
}

function ConnectorFields({ editor, connector }: { editor: Editor; connector: Connector }) {
  follow(editor.routesRevision);
  const set = (some: Partial<Connector>) =>
    editor.edit({ connectors: [{ ...connector, ...some }] });
  const rename = (id: string) => {
    editor.edit(renamedConnector(editor.diagram, connector, id));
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
        onChange={(style) => editor.restyle({ connectors: [{ ...connector, style }] })}
      />
      {END_NAMES.map((name) => (
        <EndFields {...{ editor, connector, name }} />
      ))}
      <Switch
        label="Label"
        help="Show the name on the route"
        on={!!connector.labels?.length}
        onChange={(on) => set({ labels: on && [LABEL] })}
      />
      {connector.labels?.[0] && (
        <Choice
          label="Label place"
          choices={LABEL_SIDES}
          value={connector.labels[0].side}
          onChange={(side) =>
            set({ labels: connector.labels?.map((label) => ({ ...label, side })) })
          }
        />
      )}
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
