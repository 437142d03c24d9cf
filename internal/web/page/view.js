// The window on the map, and the mouse, touch and keys that move it.

import { clamp } from "./geo.js";

export const TILE = 256;

export class View {
  centre = [0.5, 0.5];
  zoom = 0;

  constructor(canvas, wraps, maxZoom, onChange) {
    Object.assign(this, { canvas, wraps, maxZoom, onChange });
  }

  get width() { return this.canvas.clientWidth; }
  get height() { return this.canvas.clientHeight; }
  get middle() { return [this.width / 2, this.height / 2]; }
  // The pixels for each unit of the map.
  get scale() { return TILE * 2 ** this.zoom; }

  pixel([x, y]) {
    const [left, top] = this.middle;
    return [left + (x - this.centre[0]) * this.scale, top + (y - this.centre[1]) * this.scale];
  }

  place([x, y]) {
    const [left, top] = this.middle;
    return [this.centre[0] + (x - left) / this.scale, this.centre[1] + (y - top) / this.scale];
  }

  // shiftTo says how far to move a place to get its copy that lies nearest to another.
  shiftTo([x], [near] = this.centre) {
    return this.wraps ? Math.round(near - x) : 0;
  }

  beside(place, near) {
    return [place[0] + this.shiftTo(place, near), place[1]];
  }

  moveTo([x, y], zoom = this.zoom) {
    this.centre = [this.wraps ? x - Math.floor(x) : clamp(x, 0, 1), clamp(y, 0, 1)];
    this.zoom = clamp(zoom, 0, this.maxZoom);
    this.onChange();
  }

  // box returns the left, top, right and bottom of what is in view.
  get box() {
    return [...this.place([0, 0]), ...this.place([this.width, this.height])];
  }

  pan(dx, dy) {
    this.moveTo([this.centre[0] + dx / this.scale, this.centre[1] + dy / this.scale]);
  }

  zoomBy(steps, around = this.middle) {
    const zoom = clamp(this.zoom + steps, 0, this.maxZoom);
    const fixed = this.place(around);
    this.moveTo(fixed.map((v, axis) => v + (this.centre[axis] - v) * 2 ** (this.zoom - zoom)), zoom);
  }

  fit({ left, top, right, bottom }) {
    const across = this.wraps ? Math.min(right - left, 1) : right - left;
    const scale = 0.98 * Math.min(this.width / across, this.height / (bottom - top));
    this.moveTo([(left + right) / 2, (top + bottom) / 2], Math.log2(scale / TILE));
  }
}

// steer lets the user move the view. It calls onPick with a pixel and the event, and
// onHover with a pixel or null. onGrab takes the same as onPick, and may return something
// to drag instead of the map: an object with move(pixel), drop() and cancel().
export function steer(view, { onPick, onHover, onGrab }) {
  const { canvas } = view;
  const pointers = new Map();
  let travel = 0; // since the first pointer went down, in pixels
  let held = null;
  const at = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const grip = () => {
    const [a, b = a] = pointers.values();
    return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: Math.hypot(a[0] - b[0], a[1] - b[1]) };
  };
  const isClick = () => travel < 6;

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, at(event));
    travel = pointers.size > 1 ? Infinity : 0;
    held?.cancel();
    held = pointers.size > 1 ? null : onGrab(at(event), event);
  };
  canvas.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return onHover(at(event));
    const before = grip();
    pointers.set(event.pointerId, at(event));
    const after = grip();
    const [dx, dy] = before.middle.map((v, axis) => v - after.middle[axis]);
    travel += Math.hypot(dx, dy);
    if (isClick()) return;
    canvas.classList.add("dragging");
    onHover(null);
    if (held) return held.move(after.middle);
    view.pan(dx, dy);
    if (before.spread && after.spread) view.zoomBy(Math.log2(after.spread / before.spread), after.middle);
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => {
    canvas.classList.remove("dragging");
    if (isClick() || event.type !== "pointerup") held?.cancel();
    else held?.drop();
    held = null;
    if (pointers.delete(event.pointerId) && isClick() && event.type === "pointerup") onPick(at(event), event);
  };
  canvas.onpointerleave = () => onHover(null);
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const perUnit = event.deltaMode ? 0.15 : event.ctrlKey ? 0.015 : 0.004; // lines, a pinch, pixels
    onHover(null);
    view.zoomBy(clamp(-event.deltaY * perUnit, -1, 1), at(event));
  }, { passive: false });

  const keys = {
    ArrowLeft: () => view.pan(-80, 0),
    ArrowRight: () => view.pan(80, 0),
    ArrowUp: () => view.pan(0, -80),
    ArrowDown: () => view.pan(0, 80),
    "+": () => view.zoomBy(1),
    "=": () => view.zoomBy(1),
    "-": () => view.zoomBy(-1),
    Enter: (event) => onPick(view.middle, event),
  };
  addEventListener("keydown", (event) => {
    const onMap = event.target === canvas || event.target === document.body;
    if (!onMap || !keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key](event);
  });
}
