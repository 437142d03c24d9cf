// The panel's parts for critical sites and for chosen ones.

import { choiceHops, countsDemand, showsCritical } from "./scenario.js";
import { $, amount, button, count, counted, element, offer, share, showChips, write } from "./text.js";

export const MOST_LISTED = 8;

export class Plan {
  #critical = null; // the answer on show

  // The app has info, state, asked, map, whatIf and change.
  constructor(app) {
    this.app = app;
    $("critical").ontoggle = ({ target }) => target.open !== app.state.critical && app.change({ critical: target.open });
    $("choose").ontoggle = ({ target }) => !target.open && app.state.choose !== null && app.change({ choose: null });
    $("choose-form").onsubmit = (event) => {
      event.preventDefault();
      const choose = { count: $("choose-count").value === "" ? "all" : String($("choose-count").valueAsNumber), hops: $("choose-hops").value };
      app.change({ choose, from: null, to: null, point: null });
    };
    $("choose-hops").onchange = () => app.state.choose !== null && $("choose-form").requestSubmit();
    $("choice-clear").onclick = () => app.change({ choose: null });
    $("key-reached").style.background = app.info.colours.reached;
    $("key-unreached").style.background = app.info.colours.unreached;
  }

  // restore fills the controls from a state that came from the URL.
  restore({ critical, choose }) {
    $("critical").open = critical;
    if (choose === null) return;
    $("choose").open = true;
    $("choose-count").value = choose.count === "all" ? "" : choose.count;
    if (![...$("choose-hops").options].some(({ value }) => value === choose.hops)) $("choose-hops").add(new Option(`in ${choose.hops} hops`, choose.hops));
    $("choose-hops").value = choose.hops;
  }

  show(state) {
    if (state.critical) this.#showCritical(state);
    $("choice").hidden = state.choose === null;
    if (state.choose !== null) this.#showChoice(state);
  }

  // The source cuts off all that it reaches, so among sites it is not listed.
  #showCritical(state) {
    const { from, reverse, hops } = state;
    const { answer, parameters } = this.app.asked.critical;
    offer("critical", "critical", parameters, answer?.formats);
    const demand = countsDemand(state) && this.app.info.demand;
    const sites = answer?.sites.filter((site) => demand || site.id !== from) ?? [];
    const total = answer ? answer.count - (answer.sites.length - sites.length) : null;
    const possible = showsCritical(state, this.app.info);
    write("critical-count", !possible ? "Select a site first." : !answer ? "Searching…" : total === 0 ? "No critical site." : `${counted(total, "critical site")}.`);
    const limit = hops === null ? "" : ` within ${counted(hops, "hop")}`;
    const where = from === null ? "from their component" : reverse ? `on their way to ${from}${limit}` : `from ${from}${limit}`;
    $("critical-unlimited").hidden = !possible || demand || from !== null || hops === null;
    const harm = demand ? "leaves a gap" : `cuts others off ${where}`;
    write("critical-how", !possible ? "With clients, it matters where a message starts." : !answer ? "" : total === 0 ? `No single failure ${harm}.` : `If one fails, it ${harm}. The wider the ring, the more.`);
    $("critical-download").hidden = !total;
    if (this.#critical === answer) return;
    this.#critical = answer;
    $("critical-sites").replaceChildren(...sites.slice(0, MOST_LISTED).map((site) => element("li",
      button(site.id, () => this.app.map.showSite(site), "Show it on the map"),
      element("span", demand ? amount(site.cut_off, demand) : `cuts off ${count(site.cut_off)}`),
      button("Fail it", () => this.app.whatIf.fail(site.id)))));
  }

  #showChoice(state) {
    const { choose, from } = state;
    const demand = countsDemand(state) && this.app.info.demand;
    write("choice-limit", choiceHops(state) === choose.hops ? "" : `Because of the hop limit, a chosen site counts for ${counted(Number(choiceHops(state)), "hop")}.`);
    const { answer, parameters } = this.app.asked.choice;
    offer("choice", "choose", parameters, answer?.formats);
    $("choice-details").hidden = !answer;
    write("choice-count", answer ? `${counted(answer.chosen, "site")} ${answer.chosen === 1 ? "reaches" : "reach"} ${amount(answer.reached)} of ${amount(answer.demand, demand)}` : "Choosing…");
    const part = answer?.reached > 0 ? `(${share(answer.reached, answer.demand)}). ` : "";
    write("choice-bound", !answer ? "" : part + (answer.optimal ? "That is optimal."
      : choose.count === "all" ? `No choice has fewer than ${count(answer.bound)}.` : `No choice reaches more than ${amount(answer.bound)}.`));
    if (!answer) return;
    const showSite = (site) => this.app.map.showSite(site);
    showChips("chosen-sites", { count: answer.chosen, sites: answer.sites }, showSite);
    $("unreached-count").hidden = $("unreached-sites").hidden = Boolean(demand);
    showChips("unreached-sites", answer.unreached, showSite);
    write("unreached-count", answer.unreached.count === 0 ? "No site is left unreached." : `${counted(answer.unreached.count, "site")} left unreached`);
    $("choice-key").hidden = from !== null || Boolean(demand);
  }
}
