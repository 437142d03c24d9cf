// A scenario, in the form of the API's parameters: the ids of failed sites, the added
// relays as positions followed by a range, and the scale of all ranges, or null.

export const AS_READ = { without: [], with: [], range_scale: null };

export const changesAnything = (scenario) => scenario.without.length + scenario.with.length > 0 || scenario.range_scale !== null;

export const sitesIn = (scenario, info) => info.sites - scenario.without.length + scenario.with.length;

// relays returns the added sites with their scaled ranges.
export const relays = (scenario) =>
  scenario.with.map((numbers) => ({ position: numbers.slice(0, -1), range: numbers.at(-1) * (scenario.range_scale ?? 1) }));
