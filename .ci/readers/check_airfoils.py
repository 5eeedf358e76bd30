"""Imports public airfoils, and has shapely confirm that each is one sound outline."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import shapely

from formats import ROOT, convert, read_hodo
from geometry import Points, coordinates, furthest, require

AIRFOILS = ROOT.parent / "shared/airfoils"
CHORD = 1000
# A spline that leaves the polygon by more than this share of the chord has grown a bulb.
BULGE = 0.01


def listed(file: Path) -> Points:
    """Every row that is two numbers and nothing else."""
    points = []
    for row in file.read_text(encoding="latin-1").splitlines():
        try:
            x, y = map(float, row.split())
            points.append(complex(x, y))
        except ValueError:
            pass
    return np.array([CHORD * point for point in points])


def main(hodo: str, out: Path) -> None:
    files = sorted(AIRFOILS.glob("*.dat"))
    if not files:
        print(f"SKIPPED the airfoils: there are none in {AIRFOILS}")
    for file in files:
        convert(hodo, file, out, f"--scale={CHORD}")
        paths = json.loads(out.read_text())["paths"]
        require(len(paths) == 1 and paths[0]["closed"], f"{file.name} is not one closed path")
        [outline], points = read_hodo(out), listed(file)
        # Each node is there twice, to rounding, which would count as a crossing.
        outline = outline[:-1][np.abs(np.diff(outline)) > 1e-9]
        require(shapely.LinearRing(coordinates(outline)).is_simple, f"{file.name} crosses itself")
        ring, polygon = np.append(outline, outline[0]), np.append(points, points[0])
        require(furthest([points], [ring]) < 1e-9, f"{file.name} misses a point")
        bulge = furthest([ring], [polygon]) / CHORD
        require(bulge <= BULGE, f"{file.name} bulges by {bulge} of its chord")
    print(f"{len(files)} airfoils are sound outlines through their points")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch) / "out.hodo")
