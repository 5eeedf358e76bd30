"""Curves as fine polylines of complex numbers, and the distance between two sets of them."""

from collections.abc import Callable

import numpy as np
import shapely
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Parameters = NDArray[np.float64]
Curve = Callable[[Parameters], Points]

TOLERANCE = 0.01
# How far a polyline lies from its curve. Two of them blur a comparison by twice this.
FLATNESS = TOLERANCE / 400
# How many points of each polyline are measured, about.
PROBES = 600


def flatten(curve: Curve) -> Points:
    """Halves the steps in t, from 0 to 1, wherever the curve leaves its chords."""
    t = np.linspace(0.0, 1.0, 33)
    for _ in range(30):
        points, between = curve(t), (t[:-1] + t[1:]) / 2
        coarse = np.abs(curve(between) - (points[:-1] + points[1:]) / 2) > FLATNESS
        if not coarse.any():
            return points
        t = np.sort(np.concatenate([t, between[coarse]]))
    raise ValueError("the curve jumps")


def coordinates(points: Points) -> Parameters:
    return np.column_stack([points.real, points.imag])


def furthest(these: list[Points], those: list[Points]) -> float:
    """How far points of the first polylines lie from the second."""
    chords = [np.stack([coordinates(p[:-1]), coordinates(p[1:])], axis=1) for p in those]
    tree = shapely.STRtree(shapely.linestrings(np.concatenate(chords)))
    probes = np.concatenate([np.append(p[:: 1 + len(p) // PROBES], p[-1]) for p in these])
    _, distances = tree.query_nearest(shapely.points(coordinates(probes)), return_distance=True)
    return float(distances.max())


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise SystemExit(f"FAILED: {complaint}")


def distance(these: list[Points], those: list[Points]) -> float:
    """How far two drawings lie apart, however their paths are joined, split or sorted."""
    return max(furthest(these, those), furthest(those, these))


def require_same_ink(found: list[Points], expected: list[Points], bound: float, what: str) -> float:
    """Returns their distance."""
    off = distance(found, expected)
    require(off <= bound + 2 * FLATNESS, f"{what}: off by {off}, more than {bound}")
    return off


def require_near(found: list[Points], expected: list[Points], bound: float, what: str) -> float:
    """The same, path by path."""
    require(len(found) == len(expected), f"{what}: {len(found)} paths, not {len(expected)}")
    pairs = zip(found, expected, strict=True)
    return max(require_same_ink([a], [b], bound, what) for a, b in pairs)
