"""Networks in which every site has a position and a range: arrays in, sparse matrices out.

Site i links to site j when j lies within i's range. A `Graph` answers questions about those
links without ever listing them.

>>> import earshot_graph as eg
>>> g = eg.Graph([[0, 0], [3, 4], [6, 8]], ranges=[5, 5, 0])
>>> g.spanner(1.5).toarray()
array([[0., 5., 0.],
       [5., 0., 5.],
       [0., 0., 0.]])
>>> g.bfs([0]).hops.tolist()
[0, 1, 2]
"""

from ._area import Area
from ._frame import from_frame
from ._graph import Graph
from ._picture import Picture
from ._read import read, read_points
from ._results import (Choice, Coverage, Distances, InputWarning, Layout, LeastRange, Placement, Points, Search, Stats,
                       Verification)
from ._version import __version__
from ._worker import WorkerError

__all__ = [
    "Area", "Choice", "Coverage", "Distances", "Graph", "InputWarning", "Layout", "LeastRange", "Picture", "Placement",
    "Points", "Search", "Stats", "Verification", "WorkerError", "__version__", "from_frame", "read", "read_points",
]

InputWarning.__module__ = WorkerError.__module__ = __name__  # for tracebacks
