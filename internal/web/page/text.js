// Numbers in words, and the only way in which text enters the page.

import { query } from "./api.js";

const MOST_CHIPS = 8;

export const $ = (id) => document.getElementById(id);

export function write(id, text) {
  if ($(id).textContent !== text) $(id).textContent = text;
}

export function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

export function button(text, onclick, title) {
  const node = Object.assign(element("button", text), { type: "button", onclick });
  if (title) node.title = title;
  if (text === "×") node.ariaLabel = title;
  return node;
}

const chipsOnShow = new Map();

// showChips lists the first of some sites, of which there are total.
export function showChips(id, { count: total, sites }, onClick) {
  if (chipsOnShow.get(id) === sites) return;
  chipsOnShow.set(id, sites);
  const chips = sites.slice(0, MOST_CHIPS).map((site) => button(site.id, () => onClick(site), "Show it on the map"));
  $(id).replaceChildren(...chips, ...(total > chips.length ? [`and ${count(total - chips.length)} more`] : []));
}

// offer points the link of a row of download controls at a table, in the format that its menu shows.
export function offer(row, name, parameters, formats) {
  const [link, menu] = $(`${row}-download`).children;
  if (formats && String(formats) !== String([...menu.options].map((option) => option.value))) {
    const chosen = menu.value;
    menu.replaceChildren(...formats.map((format) => new Option(format, format, false, format === chosen)));
  }
  menu.onchange = () => (link.href = `api/${name}?${query({ ...parameters, limit: null, sample: null, format: menu.value || "csv" })}`);
  menu.onchange();
}

export const count = (n) => n.toLocaleString("en");

export const counted = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

// amount writes a weight, with what the demand counts if that is given.
export function amount(value, demand) {
  const number = value.toLocaleString("en", value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
  const noun = number === "1" && demand?.noun === "places" ? "place" : demand?.noun;
  return noun ? `${number} ${noun}` : number;
}

const METRES_IN = new Map(Object.entries({ m: 1, km: 1000, mi: 1609.344, nmi: 1852, yd: 0.9144, ft: 0.3048, ftUS: 1200 / 3937 }));

// unitName is empty for a unit that the page does not know. Survey feet are feet, as for the command.
export const unitName = (unit) => (METRES_IN.has(unit) ? unit.replace("ftUS", "ft") : "");

export function length(value, unit) {
  const [number, name] = unit === "m" && value >= 1000 ? [value / 1000, "km"] : [value, unitName(unit)];
  const suffix = name && ` ${name}`;
  if (number !== 0 && (number < 1e-4 || number >= 1e9)) return Number(number.toPrecision(3)).toExponential() + suffix;
  return number.toLocaleString("en", number < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 }) + suffix;
}

export const roleAndRange = ({ relays, range }, unit) => `${relays ? "" : "client, "}range ${length(range, unit)}`;

// readLength returns NaN unless the text is a length. It may have a unit if that of the coordinates is known.
export function readLength(text, unit) {
  const [, number, typed] = text.trim().toLowerCase().match(/^((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z]*)$/) ?? [];
  if (!typed || typed === unitName(unit)) return Number(number);
  return Number(((number * METRES_IN.get(typed)) / METRES_IN.get(unit)).toPrecision(15));
}

export const notARange = (text, unit) =>
  `“${text}” is not a range. ${unitName(unit) ? "Type one such as 800, 2 km or 1.5 mi." : "Type a number, in the unit of the coordinates."}`;

// share never rounds to none or to all.
export function share(part, whole) {
  const percent = (100 * part) / whole;
  if (part < whole && percent > 99.9) return "over 99.9%";
  return part > 0 && percent < 0.1 ? "under 0.1%" : `${Number(percent.toFixed(1))}%`;
}
