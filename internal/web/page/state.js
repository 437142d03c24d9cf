// The selection and the view, as the URL's fragment holds them. The street map is
// not among them: a link must not be able to turn it on.

import { query } from "./api.js";

export const LAYERS = ["ranges", "components", "spanner"];

function numbers(text, least, most) {
  const values = text?.split(",").map((part) => (part === "" ? NaN : Number(part))) ?? [];
  return values.length >= least && values.length <= most && values.every(Number.isFinite) ? values : null;
}

export function readURL() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const stretch = fields.get("t");
  const state = {
    from: fields.get("from"),
    to: fields.get("to"),
    point: fields.has("to") ? null : numbers(fields.get("point"), 2, 3),
    reverse: fields.get("reverse") === "true",
    hops: /^\d{1,9}$/.test(fields.get("hops")) ? Number(fields.get("hops")) : null,
    stretch: stretch === "inf" || Number(stretch) > 1 ? stretch : "1.5",
    layers: LAYERS.filter((name) => fields.get("layers")?.split(",").includes(name) ?? true),
  };
  return { state, at: numbers(fields.get("at"), 3, 3) };
}

// writeURL takes the view as a position and a zoom.
export function writeURL(state, at) {
  const fields = query({
    at,
    from: state.from,
    to: state.to,
    point: state.point,
    reverse: state.reverse,
    hops: state.hops,
    t: state.stretch !== "1.5" && state.stretch,
    layers: state.layers.length < LAYERS.length && state.layers,
  });
  history.replaceState(null, "", `#${fields.replaceAll("%2C", ",")}`);
}
