import { effect, untracked } from '@preact/signals';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Editor } from '../editor.js';
import { listenToKeys } from '../input/keyboard.js';
import { Pointer } from '../input/pointer.js';
import { END_HINT } from '../input/targets.js';
import { router } from '../router.js';
import { Painter } from '../view/painter.js';
import { Overlay, Underlay } from './overlay.js';

/** How long a moved shape waits for its routes, before it is shown with its old ones stretched. */
const WAIT_FOR_ROUTES_MS = 30;
const DOT_SPACING = 24;

/** Keeps the canvas element painted. Returns the function that stops it. */
function keepPainted(editor: Editor, element: HTMLCanvasElement): () => void {
  const painter = new Painter(element, editor.picture);
  let timer: number | undefined;
  const repair = () => {
    clearTimeout(timer);
    timer = undefined;
    painter.repair();
  };
  const repairSoon = () => (timer ??= window.setTimeout(repair, WAIT_FOR_ROUTES_MS));
  const stops = [
    effect(() => painter.show(editor.camera.value, editor.stageSize.value)),
    editor.sceneRevision.subscribe(repairSoon),
    editor.routesRevision.subscribe(repairSoon),
    editor.routing.answers.subscribe(repair),
    () => clearTimeout(timer),
    () => painter.stop(),
  ];
  return () => stops.forEach((stop) => stop());
}

function Dots({ editor }: { editor: Editor }) {
  const { offset, zoom } = editor.camera.value;
  // The spacing doubles and halves with the zoom, so that the dots never crowd.
  const size = DOT_SPACING * zoom * 2 ** Math.round(-Math.log2(zoom));
  const style = {
    backgroundSize: `${size}px ${size}px`,
    backgroundPosition: `${offset.x % size}px ${offset.y % size}px`,
  };
  return <div class="dots" style={style} />;
}

function Hint({ pointer }: { pointer: Pointer }) {
  return <p class="hint">{pointer.dragging.value?.end ? END_HINT : pointer.target.value.hint}</p>;
}

export function Stage({ editor }: { editor: Editor }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pointer = useMemo(() => new Pointer(editor), [editor]);

  useLayoutEffect(() => {
    const stage = canvas.current?.parentElement;
    if (!canvas.current || !stage) return undefined;
    const measure = () => editor.resizeStage({ x: stage.clientWidth, y: stage.clientHeight });
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(stage);
    const stops = [
      () => observer.disconnect(),
      effect(() => {
        const choice = [router.value, editor.routing.keepRoutes.value] as const;
        untracked(() => editor.routing.use(...choice));
      }),
      listenToKeys(editor, pointer),
      keepPainted(editor, canvas.current),
      pointer.target.subscribe(({ cursor }) => (stage.style.cursor = cursor)),
      editor.tool.subscribe(() => pointer.aimAgain()),
    ];
    return () => stops.forEach((stop) => stop());
  }, [editor, pointer]);

  return (
    <div
      class="stage"
      onPointerDown={pointer.onPointerDown}
      onPointerMove={pointer.onPointerMove}
      onPointerUp={pointer.onPointerUp}
      onPointerCancel={pointer.onPointerCancel}
      onDblClick={pointer.onDblClick}
      onWheel={pointer.onWheel}
    >
      <Dots editor={editor} />
      <Underlay editor={editor} />
      <canvas ref={canvas} role="img" aria-label="The diagram" />
      <Overlay editor={editor} pointer={pointer} />
      <Hint pointer={pointer} />
    </div>
  );
}
