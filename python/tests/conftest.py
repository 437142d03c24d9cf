"""The tests need the earshot program on the PATH. "go test ./internal/worker" sees to that."""

import csv
import io
import subprocess
import warnings

import numpy as np
import pytest

import earshot_graph as eg


@pytest.fixture(autouse=True)
def in_own_folder_with_strict_warnings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    warnings.simplefilter("error", eg.InputWarning)


class Case:
    """Sites on a lattice, so with ties and stacks, as a graph and as a file for the command."""

    def __init__(self, kind, folder):
        random = np.random.default_rng(7)
        self.points = random.integers(0, 14 if kind == "space" else 30, (150, 3 if kind == "space" else 2)) / 10
        self.ranges = random.integers(0, 7, 150) / 10
        names = ["x", "y", "z"][:self.points.shape[1]]
        if kind == "earth":
            self.points, self.ranges, names = self.points + [179, 40], self.ranges * 1e5, ["lon", "lat"]
        self.graph = eg.Graph(self.points, self.ranges, geographic=kind == "earth")
        self.path, self.flags = folder / "sites.csv", ["--z", "z"] if kind == "space" else []
        self.relays = random.random(150) < 0.3
        rows = [[*point, reach, relays] for point, reach, relays in zip(self.points.tolist(), self.ranges, self.relays)]
        self.path.write_text("\n".join(",".join(map(str, row)) for row in [names + ["range", "relays"]] + rows) + "\n")
        self.demand_path, self.demand_flags = folder / "demand.csv", ["--demand-z", "z"] if kind == "space" else []
        rows = np.column_stack([self.points[:80] + 0.05, random.integers(0, 9, 80) / 2]).tolist()
        self.demand_path.write_text("\n".join(",".join(map(str, row)) for row in [names + ["w"]] + rows) + "\n")
        self.demand = eg.read_points(self.demand_path, "w", z="z" if kind == "space" else None)

    def run(self, command, *args, check=True):
        line = ["earshot", command, self.path, *args, *self.flags, "-q"]
        return subprocess.run(list(map(str, line)), capture_output=True, text=True, check=check)

    def table(self, command, *args):
        """Return the command's rows as numbers, with -1 for an empty cell."""
        rows = list(csv.reader(io.StringIO(self.run(command, *args).stdout)))[1:]
        return [tuple(float(cell or -1) for cell in row) for row in rows]


@pytest.fixture(scope="session", params=["plane", "space", "earth"])
def case(request, tmp_path_factory):
    return Case(request.param, tmp_path_factory.mktemp("case"))


@pytest.fixture(scope="session")
def plane(tmp_path_factory):
    return Case("plane", tmp_path_factory.mktemp("plane"))
