// The panel's part for the rules: when sites link, who relays, and how many hops count.

import { api, query } from "./api.js";
import { hasClients, linkRule, linksMatter } from "./scenario.js";
import { $, counted, write } from "./text.js";

// Counting the links of a larger network would hold up the first clicks.
const COUNT_LINKS_UP_TO = 250_000;

const MEANINGS = {
  "one-way": "A site links to those in its range.",
  "two-way": "Two sites link if each is in the other's range.",
  overlap: "Two sites link if their ranges meet.",
};

export class Rules {
  #counted = null; // the rules that the count of links is for
  #shownHops;

  // The app has info, state and change.
  constructor(app, onError) {
    Object.assign(this, { app, onError });
    const edit = (fields) => app.change({ rules: { ...app.state.rules, ...fields } });
    $("link-rule").onchange = ({ target: { value } }) => edit({ link_rule: value === app.info.link_rule ? null : value });
    $("all-relay").onchange = ({ target }) => edit({ all_relay: target.checked });
    $("hop-limit").onchange = ({ target }) => target.reportValidity() && app.change({ hops: target.value === "" ? null : target.valueAsNumber });
    $("lift").onclick = () => app.change({ hops: null });
    $("count-links").onclick = () => this.#countLinks();
  }

  show(state) {
    const { info } = this.app;
    $("rules").hidden = !linksMatter(state) && state.choose === null;
    $("link-rule").value = linkRule(state, info);
    write("rule-meaning", MEANINGS[linkRule(state, info)]);
    $("all-relay-row").hidden = info.clients === 0;
    $("all-relay").checked = state.rules.all_relay;
    $("client-key").hidden = !hasClients(state, info);
    write("relay-count", counted(info.sites - info.clients, "relay"));
    write("client-count", counted(info.clients, "client"));
    if (this.#shownHops !== state.hops) $("hop-limit").value = state.hops ?? "";
    this.#shownHops = state.hops;
    $("lift").hidden = state.hops === null;
    if (this.#counted === query(state.rules)) return;
    this.#counted = query(state.rules);
    if (info.sites <= COUNT_LINKS_UP_TO) this.#countLinks();
    else this.#showLinks(null);
  }

  // Without a text, it offers to count.
  #showLinks(text) {
    write("summary", [counted(this.app.info.sites, "site"), text].filter(Boolean).join(" · "));
    $("count-links").hidden = text !== null;
  }

  async #countLinks() {
    const { rules } = this.app.state;
    this.#showLinks("counting links…");
    const text = await api("stats", rules).then(({ links }) => counted(links, "link"), (error) => {
      this.onError(error);
      return null;
    });
    if (query(rules) === this.#counted) this.#showLinks(text);
  }
}
