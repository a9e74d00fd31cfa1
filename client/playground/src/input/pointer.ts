import type { Point } from '@elbow/client';
import { batch, signal } from '@preact/signals';
import type { Editor } from '../editor.js';
import * as g from '../model/geometry.js';
import { showing, toCanvas } from '../view/camera.js';
import { pan } from './gestures.js';
import type { Gesture } from './gestures.js';
import { backgroundTarget, targetAt } from './targets.js';
import type { Target } from './targets.js';

/** In pixels: less movement is a click. */
const DRAG_THRESHOLD = 3;
const MIDDLE_BUTTON = 1;

function stagePoint(event: MouseEvent): Point {
  const { x, y } = (event.currentTarget as HTMLElement).getBoundingClientRect();
  return { x: event.clientX - x, y: event.clientY - y };
}

/** Turns the stage's mouse, pen and touch events into gestures. */
export class Pointer {
  readonly target;
  /** Set while a drag is under way. */
  readonly dragging = signal<Gesture['feedback']>(undefined);
  /** While it is, a drag pans whatever it starts on. */
  spaceHeld = false;
  readonly #editor: Editor;
  /** Where on the stage each pressed pointer is. */
  readonly #down = new Map<number, Point>();
  #press: { gesture: Gesture; from: Point } | undefined;
  #aimed: { at: Point; event: MouseEvent } | undefined;

  constructor(editor: Editor) {
    this.#editor = editor;
    this.target = signal<Target>(backgroundTarget(editor));
  }

  readonly onPointerDown = (event: PointerEvent): void => {
    if (event.button > MIDDLE_BUTTON) return;
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    // A name being typed is committed on blur, which must come before the selection changes.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    const from = stagePoint(event);
    this.#down.set(event.pointerId, from);
    if (this.#down.size > 1) {
      this.cancel();
      return;
    }
    const at = this.#canvasPoint(event);
    const gesture =
      event.button === MIDDLE_BUTTON || this.spaceHeld
        ? pan(this.#editor, at)
        : this.#aim(event).press(at);
    this.#press = { gesture, from };
  };

  readonly onPointerMove = (event: PointerEvent): void => {
    const [before, now] = [this.#down.get(event.pointerId), stagePoint(event)];
    if (!before) {
      this.#aim(event);
      return;
    }
    this.#down.set(event.pointerId, now);
    const other = [...this.#down].find(([id]) => id !== event.pointerId)?.[1];
    if (other) this.#pinch(other, before, now);
    const press = this.#press;
    if (!press || (!this.dragging.value && g.distance(press.from, now) < DRAG_THRESHOLD)) return;
    batch(() => {
      press.gesture.drag(this.#canvasPoint(event));
      this.dragging.value = press.gesture.feedback ?? {};
    });
  };

  readonly onPointerUp = (event: PointerEvent): void => {
    this.#down.delete(event.pointerId);
    if (!this.dragging.value) this.#press?.gesture.click?.();
    this.#press?.gesture.finish?.();
    this.#editor.history.commit();
    this.#release();
    this.#aim(event);
  };

  readonly onPointerCancel = (event: PointerEvent): void => {
    this.#down.delete(event.pointerId);
    this.cancel();
  };

  readonly onDblClick = (event: MouseEvent): void => {
    this.#aim(event).doubleClick?.(this.#canvasPoint(event));
  };

  readonly onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a trackpad comes as small steps of the wheel with Ctrl held.
    const rate = event.ctrlKey ? 0.01 : 0.0018;
    this.#editor.zoomBy(Math.exp(g.clamp(-pixels * rate, -0.5, 0.5)), stagePoint(event));
  };

  /** Abandons the drag, if there is one, and puts back what it changed. */
  cancel(): void {
    this.#editor.history.cancel();
    this.#release();
  }

  /** Finds the target anew, for when something other than the pointer has changed it. */
  aimAgain(): void {
    if (!this.#aimed || this.#press) return;
    const { at, event } = this.#aimed;
    this.target.value = targetAt(this.#editor, at, event, this.target.value.shape);
  }

  #release(): void {
    this.#press = undefined;
    this.dragging.value = undefined;
  }

  #canvasPoint(event: MouseEvent): Point {
    return toCanvas(this.#editor.camera.value, stagePoint(event));
  }

  #aim(event: MouseEvent): Target {
    this.#aimed = { at: this.#canvasPoint(event), event };
    this.aimAgain();
    return this.target.value;
  }

  #pinch(still: Point, before: Point, now: Point): void {
    const camera = this.#editor.camera.value;
    const held = toCanvas(camera, g.between(still, before, 0.5));
    const spread = g.distance(still, now) / (g.distance(still, before) || 1);
    this.#editor.camera.value = showing(held, g.between(still, now, 0.5), camera.zoom * spread);
  }
}
