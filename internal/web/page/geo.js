// Between positions, written as the sites are, and places on the map: the unit
// square, with y downwards.

const RADIAN = 180 / Math.PI;
const EARTH_RADIUS = 6378137;
const ECCENTRICITY2 = 0.00669438;
const MERCATOR_LIMIT = 85.0511287798066;

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export function projection({ square }) {
  return square ? plane(square) : earth;
}

function plane({ left, top, side }) {
  return {
    wraps: false,
    place: ([x, y]) => [(x - left) / side, (top - y) / side],
    position: ([x, y]) => [left + x * side, top - y * side],
    groundPerUnit: () => side,
    positionPerUnit: side,
    rim: ([x, y], range) =>
      Array.from({ length: 360 }, (_, i) => [x + range * Math.cos(i / RADIAN), y + range * Math.sin(i / RADIAN)]),
  };
}

const earth = {
  wraps: true,
  place: ([lon, lat]) => [
    lon / 360 + 0.5,
    0.5 - Math.atanh(Math.sin(clamp(lat, -MERCATOR_LIMIT, MERCATOR_LIMIT) / RADIAN)) / (2 * Math.PI),
  ],
  position: ([x, y]) => [360 * (x - Math.floor(x)) - 180, RADIAN * Math.atan(Math.sinh(2 * Math.PI * (0.5 - y)))],
  groundPerUnit: ([, y]) => (2 * Math.PI * EARTH_RADIUS) / Math.cosh(2 * Math.PI * (0.5 - y)),
  positionPerUnit: 36, // degrees, at the edge of the map, where they are longest

  // The rim goes down the east side and up the west side, so it may enclose a pole.
  rim([lon, lat], range) {
    const bulge = 1 - ECCENTRICITY2 * Math.sin(lat / RADIAN) ** 2;
    const halfChord = Math.min(1, (range * Math.sqrt(bulge)) / (2 * EARTH_RADIUS));
    const angle = 2 * RADIAN * Math.asin(halfChord);
    const [north, south] = [Math.min(angle, 90 - lat), Math.min(angle, 90 + lat)];
    return Array.from({ length: 360 }, (_, i) => {
      const offset = (north - south) / 2 + ((north + south) / 2) * Math.cos(i / RADIAN);
      const cosines = Math.max(Math.cos(lat / RADIAN) * Math.cos((lat + offset) / RADIAN), 1e-30);
      const across = clamp((halfChord ** 2 - Math.sin(offset / RADIAN / 2) ** 2) / cosines, 0, 1);
      return [lon + (i < 180 ? 2 : -2) * RADIAN * Math.asin(Math.sqrt(across)), lat + (offset * bulge) / (1 - ECCENTRICITY2)];
    });
  },
};
