"""Compares outsets with the buffers of GEOS: of seeded shapes, glyphs and the public drawings."""

import json
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.ttLib import TTFont

from formats import ROOT, convert, public_drawings, read_hodo
from geometry import FLATNESS, TOLERANCE, Points, coordinates, require

# Every drawing is scaled to this size, in its unit.
SIZE = 100.0
DISTANCES = [0.3, -0.3, 8.0, -4.0]
# The outlines are thinned by this much before they are buffered, to save time.
THINNING = TOLERANCE / 4
# A shape is in another if it sticks out by less than about the first share of its outline. Hodo
# measures that at sample points, so a shape near the limit may count either way.
STICKING_OUT = [2e-5, 8e-5, 5e-6]
BOUND = 2 * TOLERANCE
PAGE = '<svg xmlns="http://www.w3.org/2000/svg" width="1mm" height="1mm" viewBox="0 0 1 1">{}</svg>'

Region = Any


def made_up(folder: Path) -> list[Path]:
    font = TTFont(ROOT / "assets/fonts/Inter-Regular.otf")
    glyphs, names = font.getGlyphSet(), font.getBestCmap()
    shapes = {}
    for letter in "ABGQRSWaegks38&@%§ß":
        pen = SVGPathPen(glyphs)
        glyphs[names[ord(letter)]].draw(pen)
        shapes[f"glyph-{ord(letter)}"] = f'<path d="{pen.getCommands()}"/>'
    random = np.random.default_rng(14)
    for k in range(24):
        command, count = [("C", 18), ("L", 9), ("Q", 12)][k % 3]
        numbers = " ".join(map(str, random.integers(0, 100 if k % 2 else 8, 2 * count)))
        rule = "evenodd" if k % 4 < 2 else "nonzero"
        shapes[f"seeded-{k}"] = f'<path fill-rule="{rule}" d="M3 3{command}{numbers}Z"/>'
    for name, shape in shapes.items():
        (folder / f"{name}.svg").write_text(PAGE.format(shape))
    return [folder / f"{name}.svg" for name in shapes]


def filled(rings: list[Points], is_even_odd: bool) -> Region:
    """The faces that the rings cut the plane into, each tested by its winding number."""
    lines = [shapely.LineString(coordinates(np.append(ring, ring[0]))) for ring in rings]
    noded = shapely.union_all(lines, grid_size=1e-9)

    def is_inside(face: Region) -> bool:
        at = complex(*face.representative_point().coords[0])
        turns = sum(np.angle(np.roll(ring - at, -1) / (ring - at)).sum() for ring in rings)
        winding = round(turns / (2 * np.pi))
        return bool(winding % 2 if is_even_odd else winding)

    faces = shapely.get_parts(shapely.polygonize([noded]))
    return shapely.union_all([face for face in faces if is_inside(face)])


def material(file: Path, sticking_out: float) -> Region:
    """Shapes by their fill rule, and then as holes and islands by how deep they lie."""
    groups: dict[object, list[tuple[Any, Points]]] = {}
    paths = zip(json.loads(file.read_text())["paths"], read_hodo(file), strict=True)
    for index, (path, ring) in enumerate(paths):
        style = path.get("style", {})
        fill = style.get("fill")
        if path["closed"]:
            key = ("shape", path["shape"]) if fill and "shape" in path else index
            groups.setdefault(key, []).append(
                ((fill or {}) | {"is_stroked": "stroke" in style}, ring)
            )
    paints = [group[0][0].get("colour") for group in groups.values()]
    are_stroked = [group[0][0]["is_stroked"] for group in groups.values()]
    shapes = [
        filled([ring for _, ring in group], group[0][0].get("rule") == "evenodd")
        for group in groups.values()
    ]
    outlines = [sum(np.abs(np.diff(ring)).sum() for _, ring in group) for group in groups.values()]
    cores = shapely.buffer(shapes, -sticking_out * np.array(outlines))
    inner, outer = shapely.STRtree(shapes).query(cores, "covered_by")
    pairs = set(zip(inner, outer, strict=True))
    depths = [0] * len(shapes)
    for i, j in sorted(pairs, key=lambda pair: -shapes[pair[0]].area):
        if (j, i) not in pairs:
            is_seen = are_stroked[i] or paints[i] is None or paints[i] != paints[j]
            depths[i] = max(depths[i], depths[j] + is_seen)
    region = shapely.Polygon()
    for depth in sorted(set(depths)):
        level = shapely.union_all([s for s, d in zip(shapes, depths, strict=True) if d == depth])
        region = region.difference(level) if depth % 2 else region.union(level)
    # An edge that a hole shares with its outline leaves a sliver as wide as the rounding.
    return region.buffer(-1e-8, join_style="mitre").buffer(1e-8, join_style="mitre")


def buffered(region: Region, distance: float) -> Region:
    """From the buffers of the single edges, since GEOS simplifies a whole outline first."""
    rings = shapely.get_rings(shapely.get_parts(region))
    lines = [shapely.LineString(ring).simplify(THINNING, preserve_topology=False) for ring in rings]
    points = [shapely.get_coordinates(line) for line in lines]
    edges = [shapely.LineString(p[i : i + 2]) for p in points for i in range(len(p) - 1)]
    band = shapely.union_all(shapely.buffer(edges, abs(distance), quad_segs=32))
    return region.union(band) if distance > 0 else region.difference(band)


def fault(region: Region, distance: float, rings: list[Points]) -> str | None:
    """What is wrong with some rings as an outset of a region."""
    if rings and not region.is_empty:
        probes = shapely.MultiPoint(coordinates(np.concatenate(rings)[::4]))
        boundary = region.boundary
        shapely.prepare(boundary)
        if shapely.dwithin(boundary, probes, abs(distance) - TOLERANCE - 2 * FLATNESS):
            return f"the outset by {distance} comes as near as {probes.distance(boundary)}"
    # Between the buffers of a little less and a little more, so that no tie decides.
    smaller, larger = (buffered(region, distance + by) for by in (-BOUND, BOUND))
    found = filled(rings, False) if rings else shapely.Polygon()
    stray = smaller.difference(found).area + found.difference(larger).area
    return f"the outset by {distance} differs by an area of {stray}" if stray > BOUND**2 else None


def check(hodo: str, source: Path) -> int:
    """Returns the number of outsets that were compared."""
    with tempfile.TemporaryDirectory() as scratch:
        scaled, out = Path(scratch) / "scaled.hodo", Path(scratch) / "out.hodo"
        try:
            convert(hodo, source, scaled, tolerance=None)
        except SystemExit:
            return 0
        paths = json.loads(scaled.read_text())["paths"]
        if not any(path["closed"] for path in paths):
            return 0
        starts = np.array([s["start"] for path in paths for s in path["segments"]])
        convert(hodo, source, scaled, f"--scale={SIZE / np.ptp(starts, axis=0).max()}")
        # Without layers and a page, nothing is hidden, skipped or a background.
        paths = json.loads(scaled.read_text())["paths"]
        scaled.write_text(json.dumps({"format": "hodo", "version": 1, "paths": paths}))
        outsets = {}
        for distance in DISTANCES:
            warnings = convert(hodo, scaled, out, f"--outset={distance}")["warnings"]
            require("could not" not in str(warnings), f"{source.name} by {distance}: {warnings}")
            written = zip(json.loads(out.read_text())["paths"], read_hodo(out), strict=True)
            outsets[distance] = [ring for path, ring in written if path["closed"]]
        for sticking_out in STICKING_OUT:
            region = material(scaled, sticking_out)
            faults = [fault(region, distance, rings) for distance, rings in outsets.items()]
            if not any(faults):
                return len(DISTANCES)
    raise SystemExit(f"FAILED: {source.name}: {faults}")


def main(hodo: str, folder: Path) -> None:
    sources = made_up(folder) + public_drawings()
    with ProcessPoolExecutor() as pool:
        count = sum(pool.map(partial(check, hodo), sources))
    print(f"{count} outsets of {count // len(DISTANCES)} drawings agree with shapely")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
