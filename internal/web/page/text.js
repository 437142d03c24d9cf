// Numbers in words, and the only way in which text enters the page.

export const $ = (id) => document.getElementById(id);

export function write(id, text) {
  if ($(id).textContent !== text) $(id).textContent = text;
}

export function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

export const count = (n) => n.toLocaleString("en");

export const counted = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

export function length(value, metres) {
  const [number, unit] = !metres ? [value, ""] : value < 1000 ? [value, " m"] : [value / 1000, " km"];
  if (number !== 0 && (number < 1e-4 || number >= 1e9)) return Number(number.toPrecision(3)).toExponential() + unit;
  return number.toLocaleString("en", number < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 }) + unit;
}

// share never rounds to none or to all.
export function share(part, whole) {
  const percent = (100 * part) / whole;
  if (part < whole && percent > 99.9) return "over 99.9%";
  return percent < 0.1 ? "under 0.1%" : `${Number(percent.toFixed(1))}%`;
}
