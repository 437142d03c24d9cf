"""Prints codes.txt from PROJ's database: python3 codes.py /usr/share/proj/proj.db"""

import itertools
import math
import re
import sqlite3
import sys
import textwrap
from collections import defaultdict

Ref = tuple[str, int]

# The parameters that codes.go reads, in its order, each with its EPSG codes.
PARAMETERS = [(8801, 8811, 8821), (8823, 8832), (8824,), (8802, 8812, 8822, 8833),
              (8805, 8815), (8806, 8816, 8826), (8807, 8817, 8827)]
DEGREE, SEXAGESIMAL = math.pi / 180, 9110

db = sqlite3.connect(sys.argv[1])
db.row_factory = sqlite3.Row


def table(name: str) -> dict[Ref, sqlite3.Row]:
    rows = db.execute(f"select * from {name} where auth_name in ('EPSG', 'ESRI')")
    return {(row["auth_name"], row["code"]): row for row in rows}


def ref(row: sqlite3.Row, name: str) -> Ref:
    return row[name + "_auth_name"], row[name + "_code"]


units, datums, ellipsoids = table("unit_of_measure"), table("geodetic_datum"), table("ellipsoid")
geodetic, conversions, extents = table("geodetic_crs"), table("conversion"), table("extent")
meridians = table("prime_meridian")
axes = {ref(a, "coordinate_system"): units.get(ref(a, "uom"))
        for a in db.execute("select * from axis where coordinate_system_order = 1")}
areas = {ref(u, "object"): extents.get(ref(u, "extent"))
         for u in db.execute("select * from usage where object_table_name = 'projected_crs'")}


def factor(system: sqlite3.Row) -> float:
    unit = axes.get(ref(system, "coordinate_system"))
    return float(unit["conv_factor"] or 0) if unit else 0


def earth(system: sqlite3.Row | None) -> sqlite3.Row | None:
    """Returns the ellipsoid of a geodetic system, unless it is another body's."""
    if system is None or ref(system, "datum") not in datums:
        return None
    ellipsoid = ellipsoids[ref(datums[ref(system, "datum")], "ellipsoid")]
    return ellipsoid if ellipsoid["celestial_body_code"] == "EARTH" else None


def converted(value: float, unit: sqlite3.Row) -> float:
    """Returns a value in degrees or metres."""
    if unit["code"] != SEXAGESIMAL:
        return float(value * unit["conv_factor"] / (DEGREE if unit["type"] == "angle" else 1))
    degrees, rest = f"{abs(value):.10f}".split(".")
    return math.copysign(int(degrees) + int(rest[:2]) / 60 + int(rest[2:]) / 3600e6, value)


def parameter(conversion: sqlite3.Row, codes: tuple[int, ...]) -> str:
    for name in (f"param{i}" for i in range(1, 8)):
        if conversion[name + "_code"] in codes:
            value = converted(conversion[name + "_value"], units[ref(conversion, name + "_uom")])
            return f"{value:.10g}"
    return "0"


def is_wide(area: sqlite3.Row | None) -> bool:
    if area is None or area["south_lat"] is None:
        return True
    width = (area["east_lon"] - area["west_lon"]) % 360 or 360
    return bool(area["north_lat"] - area["south_lat"] > 15 or width > 25)


kinds: dict[str, list[int]] = defaultdict(list)
for (_, code), row in geodetic.items():
    unit = axes.get(ref(row, "coordinate_system"))
    if ref(row, "datum") in datums and not earth(row):
        kinds["elsewhere"].append(code)
    elif row["type"].startswith("geographic") and earth(row) and unit and unit["name"].startswith("degree"):
        meridian = meridians[ref(datums[ref(row, "datum")], "prime_meridian")]
        kinds[f"degrees {converted(meridian['longitude'], units[ref(meridian, 'uom')]):.15g}"].append(code)
for (_, code), row in table("vertical_crs").items():
    kinds[f"height {factor(row):.15g}"].append(code)
for (_, code), row in table("compound_crs").items():
    print("compound", row["horiz_crs_code"], row["vertical_crs_code"], ":", code)
for system, row in table("projected_crs").items():
    ellipsoid = earth(geodetic.get(ref(row, "geodetic_crs")))
    kind, conversion = f"plane {factor(row):.15g}", conversions.get(ref(row, "conversion"))
    if not ellipsoid or not factor(row) or conversion is None:
        if row["name"].startswith(("World_", "Sphere_")):  # Esri's maps of the world, all in metres
            kinds["plane 1 World 0 0 0 0 0 0 0 0 0"].append(system[1])
        elif ellipsoid and row["text_definition"]:
            projection = re.sub(r"^.*?(?=PROJECTION)|\s", "", row["text_definition"])
            kinds[f'text PROJCS["",{projection}'].append(system[1])
        continue
    method = conversion["method_name"] or ""
    is_zone = method.startswith("Transverse Mercator")  # long, but narrow
    if method.startswith("Mercator") or is_wide(areas.get(system)) and not is_zone:
        values = [parameter(conversion, codes) for codes in PARAMETERS]
        values += [f"{ellipsoid['semi_major_axis']:.10g}", f"{ellipsoid['inv_flattening'] or 0:.7g}"]
        kind = " ".join([kind, method.replace(" ", "_"), *values])
    kinds[kind].append(system[1])

for kind, members in sorted(kinds.items()):
    runs = []
    for _offset, pairs in itertools.groupby(enumerate(sorted(set(members))), lambda pair: pair[1] - pair[0]):
        run = [pair[1] for pair in pairs]
        runs.append(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}")
    for line in textwrap.wrap(" ".join(runs), 100, break_on_hyphens=False):
        print(kind, ":", line)
