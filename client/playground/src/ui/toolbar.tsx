import {
  Circle,
  CornerDownRight,
  Diamond,
  Maximize,
  Minus,
  MousePointer2,
  Plus,
  Redo2,
  Square,
  Undo2,
} from 'lucide-preact';
import type { Editor } from '../editor.js';
import { TOOL_KEYS, ZOOM_STEP } from '../input/keyboard.js';
import { IconButton } from './controls.js';

const TOOLS = [
  { tool: 'select', label: 'Select', icon: MousePointer2 },
  { tool: 'rectangle', label: 'Rectangle', icon: Square },
  { tool: 'ellipse', label: 'Ellipse', icon: Circle },
  { tool: 'diamond', label: 'Diamond', icon: Diamond },
  { tool: 'connector', label: 'Connector', icon: CornerDownRight },
] as const;

export function Toolbar({ editor }: { editor: Editor }) {
  const { history } = editor;
  return (
    <div class="floating tools" role="toolbar" aria-label="Tools">
      {TOOLS.map(({ tool, ...look }) => (
        <IconButton
          {...look}
          keys={TOOL_KEYS[tool].toUpperCase()}
          pressed={editor.tool.value === tool}
          onClick={() => (editor.tool.value = tool)}
        />
      ))}
      <hr />
      <IconButton
        label="Undo"
        keys="Ctrl+Z"
        icon={Undo2}
        disabled={!history.canUndo.value}
        onClick={() => history.undo()}
      />
      <IconButton
        label="Redo"
        keys="Ctrl+Y"
        icon={Redo2}
        disabled={!history.canRedo.value}
        onClick={() => history.redo()}
      />
    </div>
  );
}

export function ZoomControls({ editor }: { editor: Editor }) {
  return (
    <div class="floating zoom" role="toolbar" aria-label="Zoom">
      <IconButton
        label="Zoom out"
        keys="-"
        icon={Minus}
        onClick={() => editor.zoomBy(1 / ZOOM_STEP)}
      />
      <span>{Math.round(100 * editor.camera.value.zoom)}%</span>
      <IconButton label="Zoom in" keys="+" icon={Plus} onClick={() => editor.zoomBy(ZOOM_STEP)} />
      <IconButton label="Show everything" keys="F" icon={Maximize} onClick={() => editor.fit()} />
    </div>
  );
}
