import type { Point } from '@elbow/client';
import type { Editor, Tool } from '../editor.js';
import { mover } from '../model/edits.js';
import { times } from '../model/geometry.js';
import type { Pointer } from './pointer.js';

export const TOOL_KEYS: Record<Tool, string> = {
  select: 'v',
  rectangle: 'r',
  ellipse: 'o',
  diamond: 'd',
  connector: 'c',
};
export const ZOOM_STEP = 1.4;

const NUDGES: Record<string, Point> = {
  arrowleft: { x: -1, y: 0 },
  arrowright: { x: 1, y: 0 },
  arrowup: { x: 0, y: -1 },
  arrowdown: { x: 0, y: 1 },
};

function commandFor(editor: Editor, key: string, shift: boolean): (() => void) | undefined {
  const { history, diagram, selection } = editor;
  if (key === 'z' && !shift) return () => history.undo();
  if (key === 'z' || key === 'y') return () => history.redo();
  return key === 'a' ? () => (selection.value = { shapes: [...diagram.shapes.keys()] }) : undefined;
}

function actionFor(editor: Editor, key: string, shift: boolean): (() => void) | undefined {
  const tool = (Object.keys(TOOL_KEYS) as Tool[]).find((name) => TOOL_KEYS[name] === key);
  if (tool) return () => (editor.tool.value = tool);
  const nudge = NUDGES[key];
  if (nudge && editor.selectedShapes.length > 0) {
    return () =>
      editor.edit(mover(editor.diagram, editor.selectedShapes, true)(times(nudge, shift ? 10 : 1)));
  }
  if (key === 'delete' || key === 'backspace') return () => editor.deleteSelection();
  if (key === '+' || key === '=') return () => editor.zoomBy(ZOOM_STEP);
  if (key === '-') return () => editor.zoomBy(1 / ZOOM_STEP);
  return key === 'f' ? () => editor.fit() : undefined;
}

function onKeyDown(editor: Editor, pointer: Pointer, event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  const focused = (selector: string) => (event.target as Element).matches(selector);
  // Until a new shape's name is typed over, undo is meant for the shape.
  const field = event.target instanceof HTMLInputElement ? event.target : undefined;
  const isUndo = key === 'z' && (event.ctrlKey || event.metaKey);
  if (isUndo && field?.name === 'id' && field.value === field.defaultValue) field.blur();
  else if (focused('input[type=text], input[type=password], select')) return;
  if (focused('input') && key in NUDGES) return;
  if (key === ' ') {
    pointer.spaceHeld = true;
  } else if (key === 'escape') {
    pointer.cancel();
    editor.tool.value = 'select';
    editor.selection.value = {};
  } else if (!pointer.dragging.value && !event.altKey) {
    const action = (event.ctrlKey || event.metaKey ? commandFor : actionFor)(
      editor,
      key,
      event.shiftKey,
    );
    if (action) event.preventDefault();
    action?.();
  }
}

/** Returns the function that stops listening. */
export function listenToKeys(editor: Editor, pointer: Pointer): () => void {
  const listening = new AbortController();
  const releaseSpace = () => (pointer.spaceHeld = false);
  window.addEventListener('keydown', (event) => onKeyDown(editor, pointer, event), listening);
  window.addEventListener('keyup', ({ key }) => key === ' ' && releaseSpace(), listening);
  window.addEventListener('blur', releaseSpace, listening);
  return () => listening.abort();
}
