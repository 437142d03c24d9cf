// The side panel: shows the state and the answers, and turns its controls into changes.

import { countsDemand, hasClients, linkRule, sitesIn } from "./scenario.js";
import { LAYERS } from "./state.js";
import { $, count, counted, element, length, offer, roleAndRange, share, write } from "./text.js";

const STRETCHES = ["1.1", "1.2", "1.3", "1.5", "2", "3", "5", "inf"];
const MOST_CHIPS = 12;

export class Panel {
  // Each of asked is a Latest. change takes the fields of the state that differ.
  constructor(info, asked, change) {
    Object.assign(this, { info, asked, change });
    $("forward").onchange = $("reverse").onchange = () => change({ reverse: $("reverse").checked });
    $("hops").oninput = ({ target }) => change({ hops: target.valueAsNumber });
    $("clear-from").onclick = () => change({ from: null, to: null, point: null, reverse: false });
    $("clear-to").onclick = () => change({ to: null, point: null });
    $("stretch").max = STRETCHES.length - 1;
    $("stretch").oninput = ({ target }) => change({ stretch: STRETCHES[target.value] });
    $("kind").onchange = ({ target: { value } }) => change({ method: value === "greedy" ? value : null, faults: Number(value) > 0 ? value : null });
    $("layer-names").onchange = ({ target }) => change({ names: target.checked });
    for (const name of LAYERS) {
      $(`layer-${name}`).onchange = () => change({ layers: LAYERS.filter((layer) => $(`layer-${layer}`).checked) });
    }
    for (const id of ["what-if", "place", "critical", "choose", "layers"]) $(id).hidden = false;
    $("layers").open = innerWidth > 700;
  }

  show(state) {
    const hasTarget = state.to !== null || state.point !== null;
    $("intro").hidden = state.from !== null || hasTarget;
    $("reach").hidden = $("cut-off-download").hidden = state.from === null;
    $("answer").hidden = !hasTarget;
    if (state.from !== null) this.#showReach(state);
    if (hasTarget) this.#showAnswer(state);
    this.#showLayers(state);
    this.#showDownload(state);
  }

  #length(value) {
    return length(value, this.info.unit);
  }

  #showReach({ from, reverse, hops, scenario }) {
    const sites = sitesIn(scenario, this.info);
    const [site, search] = [this.asked.source.answer, this.asked.search.answer];
    write("from-id", from);
    write("from-range", site ? roleAndRange(site, this.info.unit) : "");
    $(reverse ? "reverse" : "forward").checked = true;
    const levels = search?.levels ?? [];
    const limit = Math.min(hops ?? Infinity, search?.depth ?? 0);
    const reached = levels.slice(0, limit + 1).reduce((sum, n) => sum + n, 0);
    write("reached", search ? count(reached) : "…");
    write("reached-of", search ? `of ${counted(sites, "site")} (${share(reached, sites)})` : "");
    write("hops-text", hops === null ? "no hop limit" : `within ${counted(hops, "hop")}`);
    write("depth", search ? count(search.depth) : "");
    $("hops").max = search?.depth ?? 0;
    $("hops").value = limit;
    drawLevels($("levels"), levels, limit, this.info.colours.hops);
    $("cut-off-download").hidden = !search || reached === sites;
    offer("cut-off", "bfs", { ...this.asked.search.parameters, max_hops: hops, unreached: true }, this.asked.components.answer?.formats);
  }

  #showAnswer(state) {
    const { name, answer } = this.asked.question;
    const place = state.point ? `the spot ${state.point.slice(0, 2).join(", ")}` : `site ${state.to}`;
    write("answer-title", name === "cover" ? `At ${place}` : `${state.reverse && !state.point ? "From" : "To"} ${place}`);
    const [good, verdict, detail] = !answer ? [null, "…", ""] : name === "cover" ? this.#cover(answer) : this.#route(answer, state);
    $("verdict").className = good === null ? "" : good ? "yes" : "no";
    write("verdict", verdict);
    write("detail", detail);
    const sites = answer?.sites ?? [];
    if (this.listed === sites) return;
    this.listed = sites;
    const chips = (some) => some.map((site) => this.#chip(site));
    $("answer-sites").replaceChildren(
      ...(sites.length > MOST_CHIPS ? [...chips(sites.slice(0, 3)), "…", ...chips(sites.slice(-2))] : chips(sites)));
  }

  #cover({ count: n, sites }) {
    if (n === 0) return [false, "Not covered.", "It lies in no site's range."];
    return [true, `Covered by ${counted(n, "site")}.`, `The nearest is ${this.#length(sites[0].distance)} away.`];
  }

  #route(route, { hops, point }) {
    if (!route.reachable) return [false, "Not reached.", "No chain of links leads there."];
    const way = `Length ${this.#length(route.length)}.`;
    if (hops !== null && route.hops > hops) {
      return [false, "Beyond the hop limit.", `It takes ${counted(route.hops, "hop")}${point ? ", with the last to the spot" : ""}. ${way}`];
    }
    return [true, `Reached in ${counted(route.hops, "hop")}.`, way];
  }

  #chip({ id }) {
    const chip = element("button", id);
    chip.title = "Start from this site";
    chip.onclick = () => this.change({ from: id, to: null, point: null });
    return chip;
  }

  #showLayers(state) {
    const { layers, stretch, method, faults, names, from, choose, scenario } = state;
    $("layer-names").checked = names;
    const kind = method ?? faults ?? "shadow";
    if (![...$("kind").options].some(({ value }) => value === kind)) $("kind").add(new Option(`Survives ${faults} failures`, faults));
    $("kind").value = kind;
    for (const name of LAYERS) $(`layer-${name}`).checked = layers.includes(name);
    const [spanner, components] = [this.asked.spanner.answer, this.asked.components.answer];
    write("edge-count", hasClients(state, this.info) ? "of the relays" : spanner ? counted(spanner.edges, "edge") : "building…");
    $("arrow-note").hidden = linkRule(state, this.info) !== "one-way";
    write("stretch-text", stretch === "inf" ? "∞" : stretch);
    $("stretch").value = STRETCHES.findIndex((t) => t === "inf" || Number(t) >= Number(stretch));
    $("component-key").hidden = from !== null || choose !== null || countsDemand(state) || !layers.includes("components");
    if (!components) return;
    write("component-count", count(components.count));
    const labels = components.sizes.map((size, i) => (i ? count(size) : counted(size, "site")));
    const rest = components.sizes.reduce((left, size) => left - size, sitesIn(scenario, this.info));
    if (rest) labels.push(`${count(rest)} in the rest`);
    $("component-key").replaceChildren(...labels.map((label, i) => {
      const swatch = element("i");
      swatch.style.background = this.info.colours.components[i];
      return element("span", swatch, label);
    }));
  }

  // The download is of the most specific result on show.
  #showDownload(state) {
    const { question, search, spanner, components } = this.asked;
    const [noun, { name, parameters, answer }, extra] =
      question.answer?.reachable ? ["route", question]
      : state.from !== null ? ["hops", search, { max_hops: state.hops }]
      : state.layers.includes("spanner") && spanner.name ? ["spanner", spanner]
      : ["components", components];
    write("download", `Download the ${noun}`);
    offer("result", name, { ...parameters, ...extra }, answer?.formats);
  }
}

// drawLevels charts the sites at each hop, in the colours of the map. It is the legend too.
function drawLevels(canvas, levels, limit, ramp) {
  const width = (canvas.width = canvas.clientWidth * devicePixelRatio);
  const height = (canvas.height = canvas.clientHeight * devicePixelRatio);
  const context = canvas.getContext("2d");
  const perBar = Math.ceil(levels.length / 100);
  const bars = [];
  levels.forEach((n, hops) => (bars[Math.floor(hops / perBar)] = n + (bars[Math.floor(hops / perBar)] ?? 0)));
  const [tallest, step] = [Math.max(...bars), width / bars.length];
  const gradient = context.createLinearGradient(0, 0, width, 0);
  ramp.forEach((colour, i) => gradient.addColorStop(i / (ramp.length - 1), colour));
  bars.forEach((n, i) => {
    const bar = Math.max((height * n) / tallest, 5 * devicePixelRatio);
    context.fillStyle = i * perBar > limit ? "#dcdee3" : bars.length > 1 ? gradient : ramp[0];
    context.fillRect(i * step, height - bar, step - Math.min(step / 5, 2 * devicePixelRatio), bar);
  });
}
