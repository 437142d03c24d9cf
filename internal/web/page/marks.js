// What the page draws over the tiles: the selected sites, their ranges, the route and the scenario.

const INK = "#1d2433";
const RELAY = "#3a2a9a";
const LOST = "#a84400";
const GAINED = "#00694d";

export class Marks {
  constructor(context, view, geo) {
    Object.assign(this, { context, view, geo });
  }

  pixel(position) {
    return this.view.pixel(this.view.beside(this.geo.place(position)));
  }

  #path(pixels) {
    this.context.beginPath();
    for (const [x, y] of pixels) this.context.lineTo(x, y);
  }

  #stroke(strokeStyle, lineWidth, dashes = []) {
    Object.assign(this.context, { strokeStyle, lineWidth, lineJoin: "round", lineCap: "round" });
    this.context.setLineDash(dashes);
    this.context.stroke();
  }

  // discs draws one on another, each given as a radius and a colour.
  #discs([x, y], ...discs) {
    for (const [radius, colour] of discs) {
      this.context.beginPath();
      this.context.arc(x, y, radius, 0, 2 * Math.PI);
      this.context.fillStyle = colour;
      this.context.fill();
    }
  }

  range({ position, range }, colour = INK, dashes = []) {
    const shift = this.view.shiftTo(this.geo.place(position));
    this.#path(this.geo.rim(position, range).map(this.geo.place).map(([x, y]) => this.view.pixel([x + shift, y])));
    this.context.closePath();
    this.#stroke("#ffffffb0", 3.5);
    this.#stroke(colour, 1.2, dashes);
  }

  hovered(site) {
    this.range(site);
    this.#discs(this.pixel(site.position), [6.5, "#fff"], [4.5, INK]);
  }

  source(site) {
    this.range(site);
    this.#discs(this.pixel(site.position), [11, "#fff"], [9, INK], [6.5, "#fff"], [4, INK]);
  }

  // route draws a line through some sites, and a dashed one on to a spot, if there is one.
  route(sites, spot) {
    let last;
    const positions = [...sites.map((site) => site.position), ...(spot ? [spot] : [])];
    const pixels = positions.map((position) => this.view.pixel((last = this.view.beside(this.geo.place(position), last))));
    const stops = pixels.slice(0, sites.length);
    this.#path(pixels);
    this.#stroke("#fff", 7);
    this.#path(stops);
    this.#stroke(INK, 3);
    this.#path(pixels.slice(sites.length - 1));
    this.#stroke(INK, 2.5, [1, 5]);
    let drawn = stops[0];
    for (const stop of stops) {
      if (Math.hypot(stop[0] - drawn[0], stop[1] - drawn[1]) < 11) continue;
      this.#discs((drawn = stop), [4.5, INK], [2.3, "#fff"]);
    }
  }

  pin(position) {
    const [x, y] = this.pixel(position);
    this.context.beginPath();
    this.context.moveTo(x, y);
    this.context.arc(x, y - 19, 9.5, (5 * Math.PI) / 6, Math.PI / 6);
    this.context.closePath();
    this.#stroke("#fff", 4);
    this.context.fillStyle = INK;
    this.context.fill();
    this.#discs([x, y - 19], [3.6, "#fff"]);
  }

  relay(site) {
    this.range(site, RELAY, [5, 4]);
    const pixel = this.pixel(site.position);
    this.#discs(pixel, [11.5, "#fff"], [9.5, RELAY]);
    this.#cross(pixel, [[4.5, 0], [0, 4.5]], "#fff", 2);
  }

  failed({ position }) {
    for (const [colour, width] of [["#fff", 7], [INK, 3]]) this.#cross(this.pixel(position), [[6, 6], [6, -6]], colour, width);
  }

  // changed puts a minus on a site that is lost, and a tick on one that is gained.
  changed({ position }, gained) {
    const [x, y] = this.pixel(position);
    this.#discs([x, y], [7.5, "#fff"], [6.2, gained ? GAINED : LOST]);
    this.#path(gained ? [[x - 3, y], [x - 1, y + 2.3], [x + 3, y - 2.3]] : [[x - 3, y], [x + 3, y]]);
    this.#stroke("#fff", 1.7);
  }

  #cross([x, y], arms, colour, width) {
    for (const [dx, dy] of arms) {
      this.#path([[x - dx, y - dy], [x + dx, y + dy]]);
      this.#stroke(colour, width);
    }
  }

  // sight shows where Enter will select.
  sight() {
    this.#cross(this.view.middle, [[9, 0], [0, 9]], INK, 1.5);
  }
}
