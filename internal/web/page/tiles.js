// A layer of XYZ tiles. While one loads, the closest thing at hand stands in for it.

import { busy, request } from "./api.js";
import { clamp } from "./geo.js";

const MOST_KEPT = 200;

export class TileLayer {
  #style = "";
  #timer = 0;
  // By "z/x/y", least recently drawn first. An image may be of an earlier style.
  #tiles = new Map();

  // load(z, x, y, style, signal) promises an image.
  constructor({ load, maxLevel, onLoad, onError }) {
    Object.assign(this, { load, maxLevel, onLoad, onError });
  }

  level(view) {
    return clamp(Math.round(view.zoom), 0, this.maxLevel);
  }

  retry() {
    for (const tile of this.#tiles.values()) if (tile.failed) tile.wanted = tile.failed = null;
  }

  // draw works in device pixels, so that tiles meet without seams.
  draw(context, view, style = "") {
    this.#style = style;
    const z = this.level(view);
    const count = 2 ** z;
    const edge = (x, y) => view.pixel([x / count, y / count]).map((v) => Math.round(v * devicePixelRatio));
    const visible = new Set();
    for (const [column, y] of cover(view, count)) {
      const x = ((column % count) + count) % count;
      const [[left, top], [right, bottom]] = [edge(column, y), edge(column + 1, y + 1)];
      visible.add(this.#want(z, x, y));
      this.#paint(context, z, x, y, [left, top, right - left, bottom - top]);
    }
    this.#forgetAllBut(visible);
  }

  #want(z, x, y) {
    const key = `${z}/${x}/${y}`;
    const tile = this.#tiles.get(key) ?? {};
    this.#tiles.delete(key);
    this.#tiles.set(key, tile);
    if (tile.wanted === this.#style) return tile;
    tile.controller?.abort();
    const { signal } = (tile.controller = new AbortController());
    const style = (tile.wanted = this.#style);
    busy(this.load(z, x, y, style, signal)).then(
      (image) => {
        if (signal.aborted) return;
        Object.assign(tile, { image, controller: null });
        this.#announce();
      },
      (error) => {
        if (signal.aborted) return;
        Object.assign(tile, { image: null, controller: null, failed: true });
        this.onError(error);
      },
    );
    return tile;
  }

  // Each announcement repaints the map, so tiles that arrive close together share one.
  #announce() {
    const announce = () => {
      clearTimeout(this.#timer);
      this.#timer = 0;
      this.onLoad();
    };
    if ([...this.#tiles.values()].some((tile) => tile.controller)) this.#timer ||= setTimeout(announce, 150);
    else announce();
  }

  #paint(context, z, x, y, [left, top, width, height]) {
    for (let up = 0; up <= Math.min(z, 6); up++) {
      const parts = 2 ** up;
      const image = this.#image(z - up, Math.floor(x / parts), Math.floor(y / parts));
      if (!image) continue;
      const side = image.width / parts;
      return context.drawImage(image, (x % parts) * side, (y % parts) * side, side, side, left, top, width, height);
    }
    for (const [i, j] of [[0, 0], [1, 0], [0, 1], [1, 1]]) {
      const image = this.#image(z + 1, 2 * x + i, 2 * y + j);
      if (image) context.drawImage(image, left + (i * width) / 2, top + (j * height) / 2, width / 2, height / 2);
    }
  }

  #image(z, x, y) {
    return this.#tiles.get(`${z}/${x}/${y}`)?.image;
  }

  #forgetAllBut(visible) {
    for (const [key, tile] of this.#tiles) {
      if (visible.has(tile)) continue;
      if (tile.controller) {
        tile.controller.abort();
        tile.controller = tile.wanted = null;
      }
      if (!tile.image || this.#tiles.size > MOST_KEPT + visible.size) this.#tiles.delete(key);
    }
  }
}

// cover lists the columns and rows in view, from the middle outwards.
function cover(view, count) {
  const [[left, top], [right, bottom]] = [[0, 0], [view.width, view.height]].map((corner) =>
    view.place(corner).map((v) => Math.floor(v * count)));
  const cells = [];
  for (let y = Math.max(top, 0); y <= Math.min(bottom, count - 1); y++) {
    for (let x = left; x <= right; x++) if (view.wraps || (x >= 0 && x < count)) cells.push([x, y]);
  }
  const away = ([x, y]) => Math.hypot(x - (left + right) / 2, y - (top + bottom) / 2);
  return cells.sort((a, b) => away(a) - away(b));
}

// loadOwn takes a style of the form ".png?layers=…".
export async function loadOwn(z, x, y, style, signal) {
  return createImageBitmap(await (await request(`tiles/${z}/${x}/${y}${style}`, signal)).blob());
}

export function loadFrom(template) {
  return (z, x, y, _, signal) =>
    new Promise((resolve, reject) => {
      const image = new Image();
      image.onload = () => resolve(image);
      image.onerror = () => reject(new Error("The street map's server does not answer."));
      signal.onabort = () => {
        image.removeAttribute("src");
        reject(signal.reason);
      };
      image.src = template.replaceAll("{z}", z).replaceAll("{x}", x).replaceAll("{y}", y);
    });
}
