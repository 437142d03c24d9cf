// What if: edits the scenario, keeps its history, and says what was gained or lost.

import { api, query } from "./api.js";
import { AS_READ, changesAnything, countsDemand, hasClients, linkRule, linksMatter, parametersOf, relays } from "./scenario.js";
import { $, amount, button, count, counted, element, length, notARange, offer, readLength, showChips, unitName, write } from "./text.js";

const MOST_UNDONE = 100;
const HINTS = { fail: "Click the site that fails.", add: "Click where it stands." };

// A site that only has to cover the demand needs no link.
function trouble({ sends, receives }, state, info) {
  const rule = linkRule(state, info);
  if (!linksMatter(state)) return "";
  if (!receives && rule !== "one-way") return "It has no link. Move it, or give it more range.";
  if (!receives) return "No site reaches it. Drag it into one's range.";
  return sends || countsDemand(state) ? "" : "It reaches no site. Give it more range.";
}

export class WhatIf {
  tool = null; // what the next click on the map does: "fail", "add" or null
  past = []; // earlier scenarios
  future = []; // those that were undone, the latest last
  #names = []; // of the relays, as the server last gave them
  #failedRows = "";
  #shownScale;

  // The app has info, state, asked, map and change.
  constructor(app) {
    this.app = app;
    for (const tool of Object.keys(HINTS)) $(`tool-${tool}`).onclick = () => this.take(this.tool === tool ? null : tool);
    if (app.info.demand) write("tool-add", "Add a site");
    $("fail-from").onclick = () => this.fail(app.state.from);
    $("fail-to").onclick = () => this.fail(app.state.to);
    $("undo").onclick = () => this.undo();
    $("redo").onclick = () => this.redo();
    $("banner-button").onclick = () => (this.tool ? this.take(null) : this.undo());
    $("reset").onclick = () => this.edit(AS_READ);
    $("scale-slider").oninput = ({ target }) => ($("range-scale").value = target.value);
    $("scale-slider").onchange = $("range-scale").onchange = ({ target: { valueAsNumber: scale } }) =>
      scale > 0 ? this.edit({ range_scale: scale === 1 ? null : scale }) : ($("range-scale").value = this.#scenario.range_scale ?? 1);
    addEventListener("keydown", (event) => {
      if (event.key?.toLowerCase() !== "z" || !(event.ctrlKey || event.metaKey) || event.target.matches("[type=search], [type=number], [type=text]")) return;
      event.preventDefault();
      if (event.shiftKey) this.redo();
      else this.undo();
    });
  }

  get #scenario() {
    return this.app.state.scenario;
  }

  take(tool) {
    this.tool = tool;
    this.app.change({});
  }

  edit(fields) {
    const next = { ...this.#scenario, ...fields };
    if (query(next) !== query(this.#scenario)) {
      this.past = [...this.past.slice(1 - MOST_UNDONE), this.#scenario];
      this.future = [];
    }
    this.#moveTo(next);
    $("what-if").open = true;
  }

  undo() {
    if (this.past.length === 0) return;
    this.future.push(this.#scenario);
    this.#moveTo(this.past.pop());
  }

  redo() {
    if (this.future.length === 0) return;
    this.past.push(this.#scenario);
    this.#moveTo(this.future.pop());
  }

  // abandon leaves a scenario that the server refuses.
  abandon() {
    this.#moveTo(this.past.pop() ?? AS_READ);
  }

  // The selection lets go of a site that is gone. Relays are renamed when one of them goes.
  #moveTo(scenario) {
    const gone = (id) => scenario.without.includes(id) || (scenario.with.length < this.#scenario.with.length && this.#names.includes(id));
    const { from, to } = this.app.state;
    this.tool = null;
    this.app.change({ scenario, ...(gone(from) ? { from: null, point: null } : gone(to) ? { to: null } : {}) });
  }

  // fail takes a relay away for good.
  fail(id) {
    const relay = this.#names.indexOf(id);
    if (relay >= 0) this.#remove(relay);
    else this.edit({ without: [...new Set([...this.#scenario.without, id])] });
    this.#reveal();
  }

  #remove(relay) {
    this.edit({ with: this.#scenario.with.toSpliced(relay, 1) });
  }

  // add gives a relay the height of the nearest site, and its range or that of the last relay.
  async add(position) {
    const { height, range } = await this.likeNearest(position);
    this.addAll([[...position, ...height, range]]);
    this.#reveal();
  }

  // likeNearest promises a height, as a list of one or none, and a range for a new site.
  async likeNearest(position) {
    const nearest = this.app.info.sites > 0 ? await api("site", { near: position }) : null;
    return { height: nearest?.position.slice(2) ?? [], range: this.#scenario.with.at(-1)?.at(-1) ?? (nearest?.range || this.app.map.roundLength()) };
  }

  // addAll adds some sites in one step.
  addAll(sites) {
    this.edit({ with: [...this.#scenario.with, ...sites] });
  }

  move(relay, position) {
    this.edit({ with: this.#scenario.with.with(relay, [...position, ...this.#scenario.with[relay].slice(2)]) });
  }

  #reveal() {
    $("what-if").scrollIntoView({ block: innerWidth > 700 ? "nearest" : "start" });
  }

  show(state) {
    const { scenario } = state;
    const [report, changed] = [this.app.asked.change.answer, changesAnything(scenario)];
    this.#names = report?.with.map((site) => site.id) ?? this.#names.slice(0, scenario.with.length);
    for (const tool of Object.keys(HINTS)) $(`tool-${tool}`).ariaPressed = this.tool === tool;
    for (const end of ["from", "to"]) write(`fail-${end}`, this.#names.includes(state[end]) ? "Remove" : "Fail it");
    $("fail-to").hidden = state.to === null;
    if (this.#shownScale !== scenario.range_scale) $("range-scale").value = $("scale-slider").value = scenario.range_scale ?? 1;
    this.#shownScale = scenario.range_scale;
    $("outcome").hidden = $("scenario-download").hidden = !changed;
    $("history").hidden = !changed && this.past.length + this.future.length === 0;
    $("undo").disabled = this.past.length === 0;
    $("redo").disabled = this.future.length === 0;
    $("reset").disabled = !changed;
    this.#showFailed(scenario.without);
    this.#showRelays(state, report);
    this.#showOutcome(report, state);
    offer("scenario", "sites", parametersOf(state), this.app.asked.components.answer?.formats);
    this.#showFlags(state);

    $("banner").hidden = !this.tool && !changed;
    write("banner-text", this.tool ? HINTS[this.tool] : `What if: ${report ? this.#headline(report, state) : "…"}`);
    write("banner-button", this.tool ? "Cancel" : "Undo");
    $("banner-button").hidden = !this.tool && this.past.length === 0;
  }

  // A file does not hold its rules, and its heights are read only on request.
  #showFlags(state) {
    const { info } = this.app;
    const rule = linkRule(state, info);
    const flags = [info.heights && "--z z", rule !== "one-way" && `--link-rule ${rule}`, hasClients(state, info) && "--relays relays=1"].filter(Boolean);
    $("flags-note").hidden = flags.length === 0;
    write("flags", flags.join(" "));
  }

  #showFailed(ids) {
    if (this.#failedRows === JSON.stringify(ids)) return;
    this.#failedRows = JSON.stringify(ids);
    $("failed").replaceChildren(...ids.map((id) => element("li",
      element("bdi", id), element("span", "has failed"),
      button("×", () => this.edit({ without: this.#scenario.without.filter((other) => other !== id) }), `Restore ${id}`))));
  }

  // Rows stay in place, so that a field keeps the focus while its range is tried out.
  #showRelays(state, report) {
    const { scenario } = state;
    const [list, { unit }] = [$("relays"), this.app.info];
    while (list.children.length > scenario.with.length) list.lastChild.remove();
    while (list.children.length < scenario.with.length) list.append(this.#relayRow(list.children.length));
    relays(scenario).forEach(({ range }, relay) => {
      const [row, name, own] = [list.children[relay], this.#names[relay] ?? "…", scenario.with[relay].at(-1)];
      const field = row.querySelector("input");
      row.firstChild.textContent = name;
      field.ariaLabel = `The range of ${name}`;
      if (field.defaultValue !== String(own)) field.value = field.defaultValue = own;
      field.nextSibling.textContent = unitName(unit) + (range === own ? "" : ` → ${length(range, unit)}`);
      row.lastChild.textContent = !report ? "" : trouble(report.with[relay], state, this.app.info);
    });
    $("drag-note").hidden = scenario.with.length === 0;
  }

  #relayRow(relay) {
    const field = Object.assign(element("input"), { type: "text", autocapitalize: "off", spellcheck: false });
    field.onchange = () => {
      const [all, { unit }] = [this.#scenario.with, this.app.info];
      const [text, range] = [field.value, readLength(field.value, unit)];
      field.value = field.defaultValue;
      if (Number.isFinite(range)) return this.edit({ with: all.with(relay, all[relay].with(-1, range)) });
      field.parentNode.lastChild.textContent = notARange(text, unit);
    };
    return element("li", element("bdi"), element("span", "range"), field, element("span"),
      button("×", () => this.#remove(relay), "Remove this relay"), element("p"));
  }

  #headline({ gained, lost, demand }, state) {
    if (countsDemand(state)) return this.#demandChange(demand).filter(Boolean).join(", ") || "no cover lost or gained";
    const parts = [lost.count > 0 && `${counted(lost.count, "site")} lost`, gained.count > 0 && `${counted(gained.count, "site")} gained`];
    return parts.filter(Boolean).join(", ") || "no site lost or gained";
  }

  // #demandChange returns the words for what is lost and for what is gained. Either may be empty.
  #demandChange(change) {
    return ["lost", "gained"].map((name) => (change[name] > 0 ? `cover ${name} for ${amount(change[name], this.app.info.demand)}` : ""));
  }

  #showOutcome(report, state) {
    const { from, reverse, hops } = state;
    $("outcome").classList.toggle("stale", !report);
    if (!report) return;
    const { gained, lost, reached } = report;
    const limit = hops === null ? "" : ` within ${counted(hops, "hop")}`;
    const [ceased, began] = !reached ? ["cut off from their component", "joined to a larger component"]
      : reverse ? [`no longer reaching ${from}${limit}`, `newly reaching ${from}${limit}`]
      : [`no longer reached from ${from}${limit}`, `newly reached from ${from}${limit}`];
    for (const [name, list, how] of [["lost", lost, ceased], ["gained", gained, began]]) {
      $(name).hidden = list.count === 0 || !linksMatter(state);
      write(`${name}-count`, `${counted(list.count, "site")} ${name}:`);
      write(`${name}-how`, list.count === 1 ? how.replace("their", "its") : how);
      showChips(`${name}-sites`, list, (site) => this.app.map.showSite(site));
    }
    $("change-unlimited").hidden = hops === null || reached !== null || !linksMatter(state);
    $("unchanged").hidden = gained.count + lost.count > 0 || countsDemand(state);
    const rows = [["Sites", report.sites]];
    if (linksMatter(state)) rows.push(["Components", report.components], ["Largest component", report.largest_component]);
    if (reached) rows.push([reverse ? "Reach the selected site" : "Reached", reached]);
    $("demand-change").hidden = !countsDemand(state);
    if (countsDemand(state)) {
      const [lostText, gainedText] = this.#demandChange(report.demand);
      write("demand-lost", lostText);
      write("demand-gained", gainedText);
      write("demand-same", lostText || gainedText ? "" : "No cover is lost or gained.");
      rows.unshift(["Covered", report.demand, amount]);
    }
    $("figures").replaceChildren(...rows.flatMap(([name, { before, after }, text = count]) =>
      [element("dt", name), element("dd", before === after ? text(after) : `${text(before)} → ${text(after)}`)]));
  }
}
