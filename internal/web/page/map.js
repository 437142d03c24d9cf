// The map: tiles, marks, the scale bar and the tip beside the pointer.

import { api, query } from "./api.js";
import { projection } from "./geo.js";
import { Marks } from "./marks.js";
import { $, length, write } from "./text.js";
import { TileLayer, loadFrom, loadOwn } from "./tiles.js";
import { View } from "./view.js";

const MOUSE_REACH = 8; // how many pixels a click may miss a site by
const FINGER_REACH = 16;
const STREET_LEVELS = 19;

export class NetworkMap {
  #frame = 0;
  #scene = null;
  #pointer = null;
  #hovered = null;
  #asking = false;

  constructor(info, { onMove, onError }) {
    const canvas = $("map");
    const redraw = () => this.redraw();
    Object.assign(this, { info, canvas, context: canvas.getContext("2d"), geo: projection(info) });
    this.view = new View(canvas, this.geo.wraps, info.max_zoom, () => {
      redraw();
      onMove();
    });
    this.marks = new Marks(this.context, this.view, this.geo);
    this.tiles = new TileLayer({ load: loadOwn, maxLevel: info.max_zoom, onLoad: redraw, onError });
    this.streets = info.basemap && new TileLayer({ load: loadFrom(info.basemap.url), maxLevel: STREET_LEVELS, onLoad: redraw, onError });
    new ResizeObserver(redraw).observe(canvas);
    canvas.onfocus = canvas.onblur = redraw;
  }

  // A scene has the state, and the source, target and route as far as they are known.
  show(scene) {
    this.#scene = scene;
    this.redraw();
  }

  retry() {
    this.tiles.retry();
    this.streets?.retry();
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (this.#scene) this.#draw(this.#scene);
    });
  }

  #draw({ state, source, target, route, streets }) {
    const { canvas, context, view, marks } = this;
    canvas.width = Math.round(view.width * devicePixelRatio); // this also clears it
    canvas.height = Math.round(view.height * devicePixelRatio);
    if (streets) {
      context.globalAlpha = 0.55;
      this.streets.draw(context, view);
      context.globalAlpha = 1;
    }
    this.tiles.draw(context, view, this.#style(state));
    context.scale(devicePixelRatio, devicePixelRatio);
    if (route?.reachable) marks.route(route.sites, state.point);
    if (source) marks.source(source);
    if (target) marks.pin(target);
    if (this.#hovered) marks.hovered(this.#hovered);
    if (canvas.matches(":focus-visible")) marks.sight();
    this.#showScale();
  }

  #style({ layers, stretch, from, reverse, hops }) {
    const dense = devicePixelRatio * 2 ** (this.view.zoom - this.tiles.level(this.view)) > 1.1;
    const search = from === null ? {} : { from, reverse, max_hops: hops };
    return `${dense ? "@2x" : ""}.png?${query({ layers: ["sites", ...layers], t: stretch, ...search })}`;
  }

  #showScale() {
    const perPixel = this.geo.groundPerUnit(this.view.centre) / this.view.scale;
    const power = 10 ** Math.floor(Math.log10(140 * perPixel));
    const round = power * ([5, 2].find((digit) => digit * power <= 140 * perPixel) ?? 1);
    write("scale", length(round, this.info.metres));
    $("scale").style.width = `${round / perPixel}px`;
    $("scale").hidden = false;
  }

  // position returns what lies at a pixel, with no more digits than a pixel deserves.
  position(pixel) {
    const step = Math.floor(Math.log10(this.geo.positionPerUnit / this.view.scale));
    return this.geo.position(this.view.place(pixel)).map((v) => Number(`${BigInt(Math.round(v / 10 ** step))}e${step}`));
  }

  // siteAt promises the site at a pixel, or null.
  async siteAt(pixel, byTouch) {
    const [place, scale] = [this.view.place(pixel), this.view.scale];
    const site = await api("site", { near: this.geo.position(place) });
    const [x, y] = this.view.beside(this.geo.place(site.position), place);
    return Math.hypot(x - place[0], y - place[1]) * scale <= (byTouch ? FINGER_REACH : MOUSE_REACH) ? site : null;
  }

  // goTo centres a site, close enough to see its range.
  goTo({ position, range }) {
    const place = this.geo.place(position);
    const across = (range / this.geo.groundPerUnit(place)) * this.view.scale;
    this.view.moveTo(place, this.view.zoom + (across > 0 ? Math.max(Math.log2(40 / across), 0) : 0));
  }

  // hover keeps one request under way, for the latest pixel.
  async hover(pixel) {
    this.#pointer = pixel;
    if (!pixel) return this.#showTip(null);
    if (this.#asking) return;
    this.#asking = true;
    const site = await this.siteAt(pixel).catch(() => null); // a click would report the fault
    this.#asking = false;
    if (this.#pointer) this.#showTip(site, pixel);
    if (this.#pointer !== pixel) this.hover(this.#pointer);
  }

  #showTip(site, pixel) {
    if (site?.id !== this.#hovered?.id) this.redraw();
    this.#hovered = site;
    this.canvas.classList.toggle("over-site", site !== null);
    const tip = $("tip");
    tip.hidden = !site;
    if (!site) return;
    write("tip-id", site.id);
    write("tip-range", `range ${length(site.range, this.info.metres)}`);
    const x = Math.min(pixel[0] + 14, this.view.width - tip.offsetWidth - 4);
    tip.style.transform = `translate(${x}px, ${Math.max(pixel[1] - tip.offsetHeight - 10, 4)}px)`;
  }
}
