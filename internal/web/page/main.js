// Holds the state, asks the server what follows from it, and has the map and the panel show that.

import { Latest, api, busy } from "./api.js";
import { Coverage } from "./coverage.js";
import { NetworkMap } from "./map.js";
import { mostNames } from "./names.js";
import { Panel } from "./panel.js";
import { Place } from "./place.js";
import { MOST_LISTED, Plan } from "./plan.js";
import { Rules } from "./rules.js";
import { changesAnything, choiceHops, countsDemand, hasClients, parametersOf, sendersOf, showsCritical } from "./scenario.js";
import { readURL, writeURL } from "./state.js";
import { $, counted, showChips, write } from "./text.js";
import { steer } from "./view.js";
import { WhatIf } from "./whatif.js";

const MOST_ROUTE_SITES = 5000; // to draw
const MOST_CHANGED_SITES = 300; // to mark
const QUESTIONS = ["source", "target", "search", "question", "spanner", "components", "change", "critical", "choice", "coverage"];

function showError(error) {
  write("error-text", error.message);
  $("retry").textContent = error.status < 429 ? "Close" : "Try again";
  $("error").hidden = false;
}

class App {
  #urlTimer = 0;
  #named = []; // the sites in view, which stay while the next are asked for

  constructor(info) {
    this.info = info;
    const latest = () => new Latest(() => this.#show(), (error) => this.#fail(error));
    this.asked = Object.fromEntries(QUESTIONS.map((name) => [name, latest()]));
    this.names = new Latest(() => this.#showNames(this.names.answer.sites), () => this.#showNames([])); // the tiles report any fault
    this.map = new NetworkMap(info, { onMove: () => this.#saveSoon(), onError: (error) => error.status !== 404 && showError(error) });
    this.panel = new Panel(info, this.asked, (fields) => this.change(fields));
    this.whatIf = new WhatIf(this);
    this.plan = new Plan(this);
    this.coverage = new Coverage(this);
    this.place = new Place(this, showError);
    this.rules = new Rules(this, showError);
    this.#connectControls();
    this.#restore();
  }

  #connectControls() {
    const { view } = this.map;
    steer(view, {
      onPick: (pixel, event) => busy(this.#pick(pixel, event)).catch(showError),
      onHover: (pixel) => this.map.hover(pixel),
      onGrab: (pixel, { pointerType }) => this.map.grab(pixel, pointerType !== "mouse", (relay, position) => this.whatIf.move(relay, position)),
    });
    $("zoom-in").onclick = () => view.zoomBy(1);
    $("zoom-out").onclick = () => view.zoomBy(-1);
    $("zoom-fit").onclick = () => view.fit(this.info.frame);
    $("find").onsubmit = (event) => {
      event.preventDefault();
      busy(this.#find($("find-id").value)).catch(showError);
    };
    $("find-id").oninput = () => ($("found").hidden = true);
    $("retry").onclick = () => this.change({});
    addEventListener("hashchange", () => this.#restore());
    addEventListener("keydown", ({ key }) => key === "Escape" && $(this.whatIf.tool ? "banner-button" : $("answer").hidden ? "clear-from" : "clear-to").click());
    if (this.info.basemap) {
      $("basemap-row").hidden = $("basemap").checked = false;
      $("basemap").onchange = () => this.change({});
      write("basemap-note", `It tells ${new URL(this.info.basemap.url).host} where you look.`);
      write("credit", this.info.basemap.credit);
      if (this.info.basemap.licence) $("credit").href = this.info.basemap.licence;
    }
  }

  #restore() {
    const { state, at, past } = readURL(this.info);
    Object.assign(this.whatIf, { past, future: [] });
    if (at) this.map.view.moveTo(this.map.geo.place(at), at[2]);
    else this.map.view.fit(this.info.frame);
    this.change(state);
    this.plan.restore(state);
  }

  #saveSoon() {
    clearTimeout(this.#urlTimer);
    this.#urlTimer = setTimeout(() => {
      this.#save();
      this.#askNames();
    }, 200);
  }

  #save() {
    const { view } = this.map;
    writeURL(this.state, this.info, [...this.map.position(view.middle), Number(view.zoom.toFixed(3))], this.whatIf.past);
  }

  #askNames() {
    const { view } = this.map;
    this.names.ask(this.state.names && "names", { box: view.box, limit: mostNames(view), ...parametersOf(this.state) });
  }

  #showNames(sites) {
    this.#named = sites;
    this.#show();
  }

  change(fields) {
    $("error").hidden = true;
    this.state = { ...this.state, ...fields };
    if (this.state.from === null) this.state.to = null;
    this.map.retry();
    this.#ask(this.state);
    this.#askNames();
    this.#show();
    this.#saveSoon();
  }

  #ask(state) {
    const { from, to, point, reverse, hops, stretch, method, faults, choose, scenario } = state;
    const ask = (what, name, parameters) => this.asked[what].ask(name, { ...parameters, ...parametersOf(state) });
    const [sample, search] = [MOST_ROUTE_SITES, from !== null && { from, reverse }];
    const limited = search && { ...search, max_hops: hops };
    ask("change", changesAnything(scenario) && "change", { ...limited, limit: MOST_CHANGED_SITES });
    const demand = countsDemand(state);
    ask("coverage", this.info.demand && "coverage", sendersOf(state));
    ask("source", from !== null && "site", { id: from });
    ask("target", to !== null && "site", { id: to });
    ask("search", search && "bfs", { ...search, limit: 0 });
    ask("spanner", !hasClients(state, this.info) && "spanner", { t: stretch, method, faults });
    ask("components", "components", { limit: this.info.colours.components.length - 1 });
    ask("critical", showsCritical(state, this.info) && "critical", { ...limited, demand, limit: MOST_LISTED + 1 });
    ask("choice", choose && "choose", { count: choose?.count, hops: choose && choiceHops(state), demand, limit: MOST_LISTED });
    if (from === null) ask("question", point && "cover", { point, limit: 8 });
    else if (to === null) ask("question", point && "route", { from, point, sample });
    else ask("question", "route", reverse ? { from: to, to: from, sample } : { from, to, sample });
  }

  #show() {
    const { state, asked } = this;
    const streets = $("basemap").checked && this.info.basemap !== null;
    $("credit").hidden = !streets;
    for (const part of [this.panel, this.whatIf, this.plan, this.coverage, this.place, this.rules]) part.show(state);
    this.map.show({
      state, streets, source: asked.source.answer, target: state.point ?? asked.target.answer?.position,
      route: asked.question.answer, change: asked.change.answer, names: state.names ? this.#named : [],
    });
  }

  // A link may name a scenario, a site or a spot that this file does not allow.
  async #fail(error) {
    const { scenario, point } = this.state;
    const refused = ({ status }) => status === 400 || status === 404 || status === 431;
    const badScenario = refused(error) && changesAnything(scenario) && (await busy(api("sites", { ...scenario, limit: 0 })).then(() => false, refused));
    if (scenario !== this.state.scenario) return; // another answer has dealt with it
    if (badScenario) this.whatIf.abandon();
    else if (error.status === 404) this.change({ from: null, to: null });
    else if (error.status === 400 && point) this.change({ point: null });
    showError(error);
  }

  async #pick(pixel, { shiftKey, pointerType }) {
    if (this.whatIf.tool === "add") return this.whatIf.add(this.map.position(pixel));
    const height = this.asked.source.answer?.position.slice(2) ?? [];
    const point = [...this.map.position(pixel), ...height];
    const site = shiftKey ? null : await this.map.siteAt(pixel, pointerType !== "mouse");
    if (this.whatIf.tool === "fail") return site && this.whatIf.fail(site.id);
    const { from, to } = this.state;
    if (!site) this.change({ to: null, point });
    else if (from === null || site.id === to) this.#start(site);
    else if (site.id === from) $("clear-from").click();
    else this.change({ to: site.id, point: null });
    $("panel").scrollTop = 0;
  }

  // If no id is the text, the ids that contain it are offered.
  async #find(text) {
    const parameters = parametersOf(this.state);
    try {
      this.#goTo(await api("site", { id: text, ...parameters }));
    } catch (error) {
      if (error.status !== 404) throw error;
      const found = await api("sites", { containing: text, limit: MOST_LISTED, ...parameters });
      if (found.count === 0) throw error;
      showChips("found-sites", found, (site) => this.#goTo(site));
      $("found").hidden = false;
      $("error").hidden = true;
    }
  }

  #goTo(site) {
    $("found").hidden = true;
    this.map.goTo(site);
    this.#start(site);
  }

  #start({ id }) {
    this.change({ from: id, to: null, point: null });
  }
}

async function start() {
  const info = await api("map");
  document.title = `${info.name} · Earshot`;
  write("name", info.name);
  write("summary", counted(info.sites, "site"));
  if (info.sites === 0 && !info.demand) {
    $("empty").hidden = false;
    $("tools").hidden = $("find").hidden = true;
    return;
  }
  new App(info);
}

$("retry").onclick = () => location.reload();
busy(start()).catch(showError);
