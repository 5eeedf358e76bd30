"""Each format read into one polyline for each path, with y up."""

import csv
import io
import json
import re
import subprocess
from functools import cache, partial
from math import comb
from pathlib import Path
from typing import Any

import numpy as np
import pygcode
import svgelements
from ezdxf.filemanagement import readfile

from geometry import TOLERANCE, Parameters, Points, flatten, require

ROOT = Path(__file__).resolve().parents[2]
RADIUS_MISMATCH_MM = 0.002


def public_drawings() -> list[Path]:
    """Those beside the project, if they are there."""
    shared = ROOT.parent / "shared"
    files = sorted(
        [*shared.glob("svg/*/*.svg"), *shared.glob("dxf/*.dxf"), *shared.glob("airfoils/*.dat")]
    )
    if not files:
        print("skipped: the public drawings are not beside the project")
    return files


def convert(
    hodo: str, source: Path, target: Path, *flags: str, tolerance: float | None = TOLERANCE
) -> Any:  # noqa: ANN401
    """Runs the program, and returns its report."""
    command = [hodo, "convert", source, target, "--json", *flags]
    command += [f"--tolerance={tolerance}"] if tolerance else []
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    require(done.returncode == 0, done.stderr)
    return json.loads(done.stdout)


@cache
def _bernstein(m: int) -> Parameters:
    """Each row is a Bernstein polynomial of degree m in the power basis, highest power first."""
    products = [np.atleast_1d(np.poly([0] * k + [1] * (m - k))) for k in range(m + 1)]
    return np.array([(-1) ** (m - k) * comb(m, k) * products[k] for k in range(m + 1)])


def _ph_offset(curve: Points, w: Points, distance: float, t: Parameters) -> Points:
    points = np.polyval(curve, t).astype(np.complex128)
    return points - 1j * distance * np.exp(2j * np.angle(np.polyval(w, t))) if distance else points


def read_hodo(file: Path, distance: float = 0.0) -> list[Points]:
    """Integrates w² in the power basis. An offset gets no joins, so it is for smooth paths."""
    paths = []
    for path in json.loads(file.read_text())["paths"]:
        parts: list[Points] = []
        for segment in path["segments"]:
            coefficients = np.array([complex(*pair) for pair in segment["preimage"]])
            m = len(coefficients) - 1
            w = coefficients @ _bernstein(m)
            integral = np.convolve(w, w) / np.arange(2 * m + 1, 0, -1)
            curve = np.append(integral, complex(*segment["start"]))
            parts.append(flatten(partial(_ph_offset, curve, w, distance)))
        paths.append(np.concatenate(parts))
    return paths


def _for_svgelements(data: bytes) -> bytes:
    """Respells path data in the two cases where the library departs from the SVG standard."""
    if re.match(rb"\s*[A-LN-Za-ln-z]", data):
        # Without a first move it draws nothing; the library crashes.
        return b""
    # An S must not mirror the handle of a quadratic, nor a T that of a cubic. A line of no length
    # keeps them apart.
    mixed = rb"[QqTt][^A-Za-z]*(?=[Ss])|[CcSs][^A-Za-z]*(?=[Tt])"
    return re.sub(mixed, rb"\g<0> l0 0 ", data)


def read_svg(file: Path) -> list[Points]:
    """In px from the lower left corner of the page."""
    text = re.sub(rb'(?<=\sd=")[^"]*', lambda data: _for_svgelements(data[0]), file.read_bytes())
    drawing = svgelements.SVG.parse(io.BytesIO(text), reify=False)
    has_height = "height" in drawing.values or drawing.viewbox is not None
    top = drawing.height if has_height else 0.0

    def placed(segment: svgelements.PathSegment, m: svgelements.Matrix, t: Parameters) -> Points:
        # The points are transformed here, since the library cannot skew an arc.
        x, y = np.asarray(segment.npoint(t), dtype=float).T
        points: Points = m.a * x + m.c * y + m.e + 1j * (top - (m.b * x + m.d * y + m.f))
        return points

    paths: list[list[Points]] = []
    for shape in drawing.elements(lambda element: isinstance(element, svgelements.Shape)):
        is_open = False
        for segment in shape.segments(transformed=False):
            if isinstance(segment, svgelements.Move) or segment.start is None:
                is_open = False
                continue
            if not is_open:
                paths.append([])
            paths[-1].append(flatten(partial(placed, segment, shape.transform)))
            is_open = not isinstance(segment, svgelements.Close)
    joined = [np.concatenate(parts) for parts in paths]
    return [points for points in joined if np.any(points != points[0])]


def read_dxf(file: Path, degree: int, unit_code: int) -> list[Points]:
    drawing = readfile(file)
    audit = drawing.audit()
    faults = [entry.message for entry in audit.errors + audit.fixes]
    require(not faults, f"the audit of {file} found {faults}")
    require(drawing.units == unit_code, f"{file} has the unit {drawing.units}")

    def points(spline: Any, span: int, t: Parameters) -> Points:  # noqa: ANN401
        return np.array([complex(p.x, p.y) for p in spline.points(span + t)])

    paths = []
    splines: Any = drawing.modelspace().query("SPLINE")
    for entity in splines:
        require(entity.dxf.degree <= degree, f"{file} has degree {entity.dxf.degree}")
        require(entity.dxf.layer in drawing.layers, f"{file} lacks a layer")
        knots, counts = np.unique(entity.knots, return_counts=True)
        require(all(counts[1:-1] <= entity.dxf.degree), f"{file} repeats a knot too often")
        spline = entity.construction_tool()
        spans = [flatten(partial(points, spline, span)) for span in range(len(knots) - 1)]
        paths.append(np.concatenate(spans))
    return paths


def _arc(start: complex, centre: complex, angle: float, t: Parameters) -> Points:
    points: Points = centre + (start - centre) * np.exp(1j * angle * t)
    return points


def read_gcode(file: Path) -> list[Points]:
    """In millimetres."""
    paths: list[list[Points]] = []
    at, scale = 0j, float("nan")
    for text in file.read_text(encoding="ascii").splitlines():
        for code in pygcode.Line(text).block.gcodes:
            if isinstance(code, pygcode.GCodeUnit):
                scale = 25.4 if isinstance(code, pygcode.GCodeUseInches) else 1.0
            if not isinstance(code, pygcode.GCodeMotion):
                continue
            to = complex(code.X, code.Y) * scale
            if isinstance(code, pygcode.GCodeRapidMove):
                paths.append([])
            elif isinstance(code, pygcode.GCodeArcMove):
                centre = at + complex(code.I, code.J) * scale
                mismatch = abs(abs(to - centre) - abs(at - centre))
                require(mismatch <= RADIUS_MISMATCH_MM, f"the radii differ in {text}")
                side = -1 if isinstance(code, pygcode.GCodeArcMoveCW) else 1
                turn = side * float(np.angle((to - centre) / (at - centre))) % (2 * np.pi)
                paths[-1].append(flatten(partial(_arc, at, centre, side * (turn or 2 * np.pi))))
            else:
                paths[-1].append(np.linspace(at, to, 9, dtype=np.complex128))
            at = to
    return [np.concatenate(parts) for parts in paths]


def read_csv(file: Path) -> list[Points]:
    paths: dict[str, list[complex]] = {}
    with file.open(newline="", encoding="utf-8") as text:
        for row in csv.DictReader(text):
            paths.setdefault(row["path"], []).append(complex(float(row["x"]), float(row["y"])))
    return [np.array(points) for points in paths.values()]
