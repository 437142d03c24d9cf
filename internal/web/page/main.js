// Holds the state, asks the server what follows from it, and has the map and the panel show that.

import { Latest, api, busy } from "./api.js";
import { NetworkMap } from "./map.js";
import { Panel } from "./panel.js";
import { readURL, writeURL } from "./state.js";
import { $, counted, write } from "./text.js";
import { steer } from "./view.js";

// Counting the links of a larger network would hold up the first clicks.
const COUNT_LINKS_UP_TO = 250_000;
const MOST_ROUTE_SITES = 5000; // to draw

function showError(error) {
  write("error-text", error.message);
  $("retry").textContent = error.status < 429 ? "Close" : "Try again";
  $("error").hidden = false;
}

class App {
  #urlTimer = 0;

  constructor(info) {
    this.info = info;
    const latest = () => new Latest(() => this.#show(), (error) => this.#fail(error));
    this.asked = Object.fromEntries(["source", "target", "search", "question", "spanner", "components"].map((name) => [name, latest()]));
    this.map = new NetworkMap(info, { onMove: () => this.#saveSoon(), onError: (error) => error.status !== 404 && showError(error) });
    this.panel = new Panel(info, this.asked, (fields) => this.change(fields));
    this.#connectControls();
    this.#restore();
  }

  #connectControls() {
    const { view } = this.map;
    steer(view, { onPick: (pixel, event) => busy(this.#pick(pixel, event)).catch(showError), onHover: (pixel) => this.map.hover(pixel) });
    $("zoom-in").onclick = () => view.zoomBy(1);
    $("zoom-out").onclick = () => view.zoomBy(-1);
    $("zoom-fit").onclick = () => view.fit(this.info.frame);
    $("find").onsubmit = (event) => {
      event.preventDefault();
      busy(this.#find($("find-id").value)).catch(showError);
    };
    $("retry").onclick = () => this.change({});
    addEventListener("hashchange", () => this.#restore());
    addEventListener("keydown", ({ key }) => key === "Escape" && $($("answer").hidden ? "clear-from" : "clear-to").click());
    if (this.info.basemap) {
      $("basemap-row").hidden = $("basemap").checked = false;
      $("basemap").onchange = () => this.change({});
      write("basemap-note", `It tells ${new URL(this.info.basemap.url).host} where you look.`);
      write("credit", this.info.basemap.credit);
      if (this.info.basemap.licence) $("credit").href = this.info.basemap.licence;
    }
  }

  #restore() {
    const { state, at } = readURL();
    if (at) this.map.view.moveTo(this.map.geo.place(at), at[2]);
    else this.map.view.fit(this.info.frame);
    this.change(state);
  }

  #saveSoon() {
    clearTimeout(this.#urlTimer);
    this.#urlTimer = setTimeout(() => this.#save(), 200);
  }

  #save() {
    const { view } = this.map;
    writeURL(this.state, [...this.map.position(view.middle), Number(view.zoom.toFixed(3))]);
  }

  change(fields) {
    $("error").hidden = true;
    this.state = { ...this.state, ...fields };
    if (this.state.from === null) this.state.to = null;
    this.map.retry();
    this.#ask(this.state);
    this.#show();
    this.#saveSoon();
  }

  #ask({ from, to, point, reverse, stretch }) {
    const { source, target, search, question, spanner, components } = this.asked;
    const sample = MOST_ROUTE_SITES;
    source.ask(from !== null && "site", { id: from });
    target.ask(to !== null && "site", { id: to });
    search.ask(from !== null && "bfs", { from, reverse, limit: 0 });
    spanner.ask("spanner", { t: stretch });
    components.ask("components", { limit: this.info.colours.components.length - 1 });
    if (from === null) question.ask(point && "cover", { point, limit: 8 });
    else if (to === null) question.ask(point && "route", { from, point, sample });
    else question.ask("route", reverse ? { from: to, to: from, sample } : { from, to, sample });
  }

  #show() {
    const { state, asked } = this;
    const streets = $("basemap").checked && this.info.basemap !== null;
    $("credit").hidden = !streets;
    this.panel.show(state);
    this.map.show({ state, streets, source: asked.source.answer, target: state.point ?? asked.target.answer?.position, route: asked.question.answer });
  }

  // A link may name a site or a spot that this file does not have.
  #fail(error) {
    if (error.status === 404) this.change({ from: null, to: null });
    else if (error.status === 400 && this.state.point) this.change({ point: null });
    showError(error);
  }

  async #pick(pixel, { shiftKey, pointerType }) {
    const height = this.asked.source.answer?.position.slice(2) ?? [];
    const point = [...this.map.position(pixel), ...height];
    const site = shiftKey ? null : await this.map.siteAt(pixel, pointerType !== "mouse");
    const { from, to } = this.state;
    if (!site) this.change({ to: null, point });
    else if (from === null || site.id === to) this.#start(site);
    else if (site.id === from) $("clear-from").click();
    else this.change({ to: site.id, point: null });
    $("panel").scrollTop = 0;
  }

  async #find(id) {
    const site = await api("site", { id });
    this.map.goTo(site);
    this.#start(site);
  }

  #start({ id }) {
    this.change({ from: id, to: null, point: null, hops: null });
  }
}

async function countLinks(info) {
  const sites = counted(info.sites, "site");
  $("count-links").hidden = true;
  write("summary", `${sites} · counting links…`);
  try {
    write("summary", `${sites} · ${counted((await api("stats")).links, "link")}`);
  } catch (error) {
    write("summary", sites);
    $("count-links").hidden = false;
    showError(error);
  }
}

async function start() {
  const info = await api("map");
  document.title = `${info.name} · Earshot`;
  write("name", info.name);
  write("summary", counted(info.sites, "site"));
  if (info.sites === 0) {
    $("empty").hidden = false;
    $("tools").hidden = $("find").hidden = true;
    return;
  }
  new App(info);
  $("count-links").hidden = false;
  $("count-links").onclick = () => countLinks(info);
  if (info.sites <= COUNT_LINKS_UP_TO) countLinks(info);
}

$("retry").onclick = () => location.reload();
busy(start()).catch(showError);
