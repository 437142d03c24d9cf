// The map: tiles, marks, the scale bar and the tip beside the pointer.

import { api, query } from "./api.js";
import { projection } from "./geo.js";
import { Marks } from "./marks.js";
import { drawNames } from "./names.js";
import { choiceHops, countsDemand, linksMatter, parametersOf, relays, showsChoice, showsCritical, sitesIn } from "./scenario.js";
import { $, length, roleAndRange, write } from "./text.js";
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
  #dragged = null; // the number of a relay, and where it is held
  #shown = null; // a site that the panel points out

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
    new ResizeObserver(this.view.onChange).observe(canvas);
    canvas.onfocus = canvas.onblur = redraw;
  }

  // A scene has the state, and the source, target, route, change and names as far as they are known.
  show(scene) {
    if (scene.state !== this.#scene?.state) this.#shown = null;
    if (scene.state.scenario !== this.#scene?.state.scenario) this.#showTip(null);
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

  #draw({ state, source, target, route, change, names, streets }) {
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
    const marksChange = change && !showsChoice(state) && linksMatter(state); // the marks would hide a choice's colours
    for (const [list, gained] of marksChange ? [[change.lost, false], [change.gained, true]] : []) {
      if (list.count === list.sites.length) list.sites.forEach((site) => marks.changed(site, gained)); // all or none
    }
    change?.without.forEach((site) => marks.failed(site));
    const added = relays(state.scenario).map((site, i) => ({ ...site, id: change?.with[i].id, ...(this.#dragged?.relay === i && this.#dragged) }));
    added.forEach((site) => marks.relay(site));
    const pointed = [this.#hovered, this.#shown].filter((site) => site && !added.some(({ id }) => id === site.id));
    pointed.forEach((site) => marks.hovered(site));
    if (source) marks.source(added.find(({ id }) => id === source.id) ?? source);
    if (target) marks.pin(target);
    this.#drawNames([this.#shown, ...(state.names ? [source, ...added, ...(change?.without ?? [])] : [])], names);
    if (canvas.matches(":focus-visible")) marks.sight();
    this.#showScale();
  }

  // Sites with a mark of their own are named however many are in view.
  #drawNames(marked, others) {
    const labels = new Map();
    for (const [sites, gap] of [[marked, 14], [others, 10]]) {
      for (const site of sites) {
        if (site?.id !== undefined && !labels.has(site.id)) labels.set(site.id, { ...site, gap, pixel: this.marks.pixel(site.position) });
      }
    }
    drawNames(this.context, this.view, [...labels.values()]);
  }

  #style(state) {
    const { layers, stretch, method, faults, from, reverse, hops, choose } = state;
    const dense = devicePixelRatio * 2 ** (this.view.zoom - this.tiles.level(this.view)) > 1.1;
    return `${dense ? "@2x" : ""}.png?${query({
      layers: ["sites", ...layers.filter((name) => name !== "demand" || countsDemand(state)), ...(showsCritical(state, this.info) ? ["critical"] : [])],
      t: stretch, method, faults,
      ...(from !== null && { from, reverse, max_hops: hops }),
      choose: choose?.count, hops: choose && choiceHops(state),
      ...parametersOf(state),
    })}`;
  }

  get #groundPerPixel() {
    return this.geo.groundPerUnit(this.view.centre) / this.view.scale;
  }

  // roundLength returns the length of the scale bar.
  roundLength() {
    const longest = 140 * this.#groundPerPixel;
    const power = 10 ** Math.floor(Math.log10(longest));
    return power * ([5, 2].find((digit) => digit * power <= longest) ?? 1);
  }

  #showScale() {
    write("scale", length(this.roundLength(), this.info.unit));
    $("scale").style.width = `${this.roundLength() / this.#groundPerPixel}px`;
    $("scale").hidden = false;
  }

  #relayAt([x, y], byTouch) {
    return relays(this.#scene.state.scenario).findLastIndex(({ position }) => {
      const [left, top] = this.marks.pixel(position);
      return Math.hypot(left - x, top - y) <= (byTouch ? FINGER_REACH : MOUSE_REACH) + 5;
    });
  }

  // grab returns the relay at a pixel as something to drag, or null. onDrop takes its number and position.
  grab(pixel, byTouch, onDrop) {
    const relay = this.#relayAt(pixel, byTouch);
    const hold = (dragged) => {
      this.#dragged = dragged;
      this.redraw();
    };
    return relay < 0 ? null : {
      move: (to) => hold({ relay, position: this.position(to) }),
      cancel: () => hold(null),
      drop: () => {
        onDrop(relay, this.#dragged.position);
        hold(null);
      },
    };
  }

  // position returns what lies at a pixel, with no more digits than a pixel deserves.
  position(pixel) {
    const step = Math.floor(Math.log10(this.geo.positionPerUnit / this.view.scale));
    return this.geo.position(this.view.place(pixel)).map((v) => Number(`${BigInt(Math.round(v / 10 ** step))}e${step}`));
  }

  // siteAt promises the site at a pixel, or null.
  async siteAt(pixel, byTouch) {
    const [place, scale] = [this.view.place(pixel), this.view.scale];
    const { state } = this.#scene;
    if (sitesIn(state.scenario, this.info) === 0) return null;
    const site = await api("site", { near: this.geo.position(place), ...parametersOf(state) });
    const [x, y] = this.view.beside(this.geo.place(site.position), place);
    return Math.hypot(x - place[0], y - place[1]) * scale <= (byTouch ? FINGER_REACH : MOUSE_REACH) ? site : null;
  }

  // goTo centres a site, close enough to see its range.
  goTo({ position, range }) {
    const place = this.geo.place(position);
    const across = (range / this.geo.groundPerUnit(place)) * this.view.scale;
    this.view.moveTo(place, this.view.zoom + (across > 0 ? Math.max(Math.log2(40 / across), 0) : 0));
  }

  // showSite points out a site, and selects nothing.
  showSite(site) {
    this.#shown = site;
    this.goTo(site);
  }

  // hover keeps one request under way, for the latest pixel.
  async hover(pixel) {
    this.#pointer = pixel;
    if (!pixel) return this.#showTip(null);
    this.canvas.classList.toggle("over-relay", this.#relayAt(pixel) >= 0);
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
    write("tip-range", roleAndRange(site, this.info.unit));
    const x = Math.min(pixel[0] + 14, this.view.width - tip.offsetWidth - 4);
    tip.style.transform = `translate(${x}px, ${Math.max(pixel[1] - tip.offsetHeight - 10, 4)}px)`;
  }
}
