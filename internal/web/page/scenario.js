// A scenario, in the form of the API's parameters: the ids of failed sites, the added
// relays as positions followed by a range, and the scale of all ranges, or null.

export const AS_READ = { without: [], with: [], range_scale: null };

export const changesAnything = (scenario) => scenario.without.length + scenario.with.length > 0 || scenario.range_scale !== null;

export const sitesIn = (scenario, info) => info.sites - scenario.without.length + scenario.with.length;

// parametersOf returns what every request about a state says: its scenario and its rules.
export const parametersOf = ({ scenario, rules }) => ({ ...scenario, ...rules });

export const linkRule = ({ rules }, info) => rules.link_rule ?? info.link_rule;

export const hasClients = ({ rules }, info) => info.clients > 0 && !rules.all_relay;

// countsDemand says whether the map and the answers are about the demand. That has no range, so it reaches no site.
export const countsDemand = ({ layers, from, reverse }) => layers.includes("demand") && !(from !== null && reverse);

// linksMatter is false while every site covers the demand, reached or not.
export const linksMatter = (state) => !countsDemand(state) || state.from !== null;

// sendersOf returns the parameters that say which sites cover anything.
export const sendersOf = ({ from, reverse, hops }) => (from === null || reverse ? {} : { from, max_hops: hops });

// showsChoice says whether the chosen sites colour the map.
export const showsChoice = ({ choose, from }) => choose !== null && from === null;

// With clients, only a search or the demand has critical sites.
export const showsCritical = (state, info) => state.critical && (state.from !== null || countsDemand(state) || !hasClients(state, info));

// choiceHops returns how far a chosen site counts: no further than the hop limit, but at least one hop.
export const choiceHops = ({ choose, hops }) =>
  hops === null || Number(choose.hops) <= hops ? choose.hops : String(Math.max(hops, 1));

// relays returns the added sites with their scaled ranges.
export const relays = (scenario) =>
  scenario.with.map((numbers) => ({ position: numbers.slice(0, -1), range: numbers.at(-1) * (scenario.range_scale ?? 1) }));
