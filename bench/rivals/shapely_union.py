"""Time Shapely's union of 64-gons. The arguments are as for scipy_baselines.py."""

import json
import sys
import time

import numpy as np
from shapely.geometry import Polygon
from shapely.ops import unary_union

x, y, z, ranges = np.fromfile(sys.argv[2]).reshape(-1, 4).T
widths = heights = ranges
if z.any():  # on the Earth: draw in degrees, as on a sphere
    x, y = np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))
    heights = ranges / 111_195
    widths = heights / np.cos(np.radians(y))
angles = np.linspace(0, 2 * np.pi, 64, endpoint=False)
circle = np.column_stack([np.cos(angles), np.sin(angles)])
disks = [Polygon(circle * (w, h) + (a, b)) for a, b, w, h in zip(x, y, widths, heights) if h > 0]
start = time.perf_counter()
unary_union(disks)
print(json.dumps({"Seconds": time.perf_counter() - start}))
