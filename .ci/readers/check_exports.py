"""Reads every kind of export back, and compares it with the exact curves."""

import json
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import numpy as np
import shapely

from formats import ROOT, convert, read_csv, read_dxf, read_gcode, read_hodo, read_svg
from geometry import FLATNESS, TOLERANCE, Points, coordinates, furthest, require, require_near

MILLIMETRES = {"mm": 1.0, "in": 25.4}
DXF_UNITS = {"mm": 4, "in": 1}
PLATE = """<svg xmlns="http://www.w3.org/2000/svg" width="90mm" height="60mm" viewBox="0 0 90 60">
<path d="M10 50H70V35A12 12 0 0 1 70 11C50 0 45 30 35 25L10 10Z">
<title>=1+1 &lt;é&gt; "a", (b)&#10;0&#10;M3</title></path></svg>"""


def check(
    hodo: str, source: Path, folder: Path, distance: float, expected: list[Points], *options: str
) -> None:
    document = json.loads(source.read_text())
    units = document.get("units", "mm")
    m = max(len(s["preimage"]) - 1 for path in document["paths"] for s in path["segments"])

    def export(name: str, *flags: str) -> Path:
        convert(hodo, source, folder / name, f"--offset={distance}", *options, *flags)
        return folder / name

    svg = export("out.svg")
    left, top, _, height = map(float, ElementTree.parse(svg).getroot().attrib["viewBox"].split())
    corner = complex(*document["page"][0]) if "page" in document else complex(left, -top - height)
    pixel = 25.4 / 96 / MILLIMETRES[units]
    exact_degree = 4 * m + 1 if distance else 2 * m + 1
    results = [
        ("hodo", read_hodo(export("out.hodo")), TOLERANCE),
        ("SVG", [points * pixel + corner for points in read_svg(svg)], TOLERANCE),
        ("DXF", read_dxf(export("out.dxf"), 3, DXF_UNITS[units]), TOLERANCE),
        ("exact DXF", read_dxf(export("out.dxf", "--exact"), exact_degree, DXF_UNITS[units]), 0),
        ("G-code", [p / MILLIMETRES[units] for p in read_gcode(export("out.nc"))], TOLERANCE),
    ]
    what = f"{source.name} offset by {distance}"
    for name, found, bound in results:
        require_near(found, expected, bound, f"{what} as {name}")
    off = furthest(read_csv(export("out.csv")), expected)
    require(off <= 2 * FLATNESS, f"{what} as CSV: off by {off}")
    print(f"{what}: every format agrees")


def grown(outline: Points, distance: float) -> Points:
    """By GEOS, which is asked for round joins far finer than the tolerance."""
    ring = shapely.Polygon(coordinates(outline)).buffer(distance, quad_segs=512).exterior
    points: Points = shapely.get_coordinates(ring) @ np.array([1, 1j])
    return points


def main(hodo: str, folder: Path) -> None:
    frozen = ROOT / "crates/hodo-doc/tests/frozen/version-1.hodo"
    drawing, plate = folder / "drawing.hodo", folder / "plate.hodo"
    convert(hodo, ROOT / "fuzz/seeds/svg/everything.svg", drawing)
    (folder / "plate.svg").write_text(PLATE, encoding="utf-8")
    convert(hodo, folder / "plate.svg", plate)

    schema = json.loads((ROOT / "docs/hodo.schema.json").read_text())
    for file in [frozen, drawing, *ROOT.glob("assets/**/*.hodo")]:
        jsonschema.validate(json.loads(file.read_text()), schema)

    for source in [frozen, drawing, plate]:
        check(hodo, source, folder, 0.0, read_hodo(source))
    for name, distance in [("example-2", 0.5), ("example-4", -0.8), ("example-4", 1.5)]:
        source = ROOT / f"assets/curves/{name}.hodo"
        check(hodo, source, folder, distance, read_hodo(source, distance), "--untrimmed")
    # The plate runs anticlockwise, so its right is its outside.
    for distance in [2.0, -1.0]:
        check(hodo, plate, folder, distance, [grown(read_hodo(plate)[0], distance)])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
