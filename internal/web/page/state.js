// The selection, the scenario, the rules and the view, as the URL's fragment holds them. The street map is
// not among them: a link must not be able to turn it on.

import { query } from "./api.js";
import { parametersOf } from "./scenario.js";

export const LAYERS = ["ranges", "components", "spanner", "demand"];

const possibleLayers = (info) => LAYERS.filter((name) => name !== "demand" || info.demand);

const defaultLayers = (info) => (info.demand ? ["ranges", "demand"] : possibleLayers(info));

function numbers(text, least, most) {
  const values = text?.split(",").map((part) => (part === "" ? NaN : Number(part))) ?? [];
  return values.length >= least && values.length <= most && values.every(Number.isFinite) ? values : null;
}

const matching = (text, pattern) => (pattern.test(text) ? text : null);

function readScenario(fields) {
  const [scale] = numbers(fields.get("range_scale"), 1, 1) ?? [1];
  return {
    without: [...new Set(fields.getAll("without"))],
    with: fields.getAll("with").map((text) => numbers(text, 3, 4) ?? [NaN, NaN, NaN]), // which the server refuses
    range_scale: scale === 1 ? null : scale,
  };
}

export function readURL(info) {
  const fields = new URLSearchParams(location.hash.slice(1));
  const stretch = fields.get("t");
  const count = matching(fields.get("choose"), /^(\d{1,9}|all)$/);
  const state = {
    from: fields.get("from"),
    to: fields.get("to"),
    point: fields.has("to") ? null : numbers(fields.get("point"), 2, 3),
    reverse: fields.get("reverse") === "true",
    hops: /^\d{1,9}$/.test(fields.get("hops")) ? Number(fields.get("hops")) : null,
    stretch: stretch === "inf" || Number(stretch) > 1 ? stretch : "1.5",
    layers: fields.has("layers") ? possibleLayers(info).filter((name) => fields.get("layers").split(",").includes(name)) : defaultLayers(info),
    method: matching(fields.get("method"), /^greedy$/),
    faults: fields.get("method") === "greedy" ? null : matching(fields.get("faults"), /^([1-9]|1[0-6])$/),
    names: fields.get("names") !== "false",
    critical: fields.get("critical") === "true",
    choose: count && { count, hops: matching(fields.get("choose_hops"), /^([1-9]\d{0,8}|inf)$/) ?? "1" },
    scenario: readScenario(fields),
    rules: { link_rule: matching(fields.get("link_rule"), /^(one-way|two-way|overlap)$/), all_relay: fields.get("all_relay") === "true" },
  };
  return { state, at: numbers(fields.get("at"), 3, 3), past: history.state?.past ?? [] };
}

// writeURL takes the view as a position and a zoom. The past scenarios stay with this tab,
// so that they outlast a reload.
export function writeURL(state, info, at, past) {
  const fields = query({
    at,
    from: state.from,
    to: state.to,
    point: state.point,
    reverse: state.reverse,
    hops: state.hops,
    t: state.stretch !== "1.5" && state.stretch,
    layers: String(state.layers) !== String(defaultLayers(info)) && state.layers,
    method: state.method,
    faults: state.faults,
    names: !state.names && "false",
    critical: state.critical,
    choose: state.choose?.count,
    choose_hops: state.choose?.hops !== "1" && state.choose?.hops,
    ...parametersOf(state),
  });
  history.replaceState({ past }, "", `#${fields.replaceAll("%2C", ",")}`);
}
