// The names beside the sites, when few are in view.

const MOST_LETTERS = 24;
const HEIGHT = 15;

const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

// mostNames is how many sites are few in a view.
export const mostNames = ({ width, height }) => Math.min(Math.ceil((width * height) / 10_000) + 15, 120);

// drawNames takes labels with an id, a pixel, a gap to keep from it, and the number of sites there.
// A name that finds no room is left out, and the earlier ones come first.
export function drawNames(context, view, labels) {
  const font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
  Object.assign(context, { font, textBaseline: "middle", lineWidth: 3.5, lineJoin: "round", strokeStyle: "#ffffffe0", fillStyle: "#1d2433" });
  context.setLineDash([]);
  const taken = labels.map(({ pixel: [x, y] }) => ({ x: x - 4, y: y - 4, width: 8, height: 8 }));
  for (const { id, pixel: [x, y], gap, stacked } of labels) {
    const letters = [...id];
    const text = (letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS - 1).join("")}…` : id) + (stacked > 1 ? ` +${stacked - 1}` : "");
    const { width } = context.measureText(text);
    const corners = [[gap, -HEIGHT / 2], [-width / 2, gap - 2], [-width / 2, 2 - gap - HEIGHT], [-gap - width, -HEIGHT / 2]];
    const box = corners.map(([dx, dy]) => ({ x: x + dx, y: y + dy, width, height: HEIGHT })).find((box) =>
      box.x >= 0 && box.y >= 0 && box.x + width <= view.width && box.y + HEIGHT <= view.height && !taken.some((other) => overlap(box, other)));
    if (!box) continue;
    taken.push(box);
    context.strokeText(text, box.x, box.y + HEIGHT / 2);
    context.fillText(text, box.x, box.y + HEIGHT / 2);
  }
}
