"""Gives G-code to LinuxCNC's interpreter, DXF to LibreCAD and OpenSCAD, and PDF to Poppler."""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import machine
from cad import curves_by_layer, open_drawing
from formats import ROOT, convert, public_drawings, read_hodo, read_svg
from geometry import TOLERANCE, Points, distance, require, require_same_ink

CASES = ROOT / "crates/hodo-doc/tests/cases"
# Pixels to the millimetre in a rendered page.
RESOLUTION = 10
PAGE = '<svg xmlns="http://www.w3.org/2000/svg" width="400mm" height="500mm" viewBox="0 0 400 500">'
PLATE = f"""{PAGE}<g fill="none" stroke="black" stroke-width="0">
<path d="M10 80H80V55A12 12 0 0 1 80 31C60 10 45 50 35 35L10 10Z"/>
<circle cx="30" cy="62" r="8"/><rect x="46" y="55" width="14" height="14" rx="3"/></g></svg>"""
PATTERN = f"""{PAGE}
<rect x="20" y="20" width="300" height="420" fill="none" stroke="red" stroke-width="0.4">
<title>Front</title></rect><text x="60" y="400" font-size="8">Ärmel – cut 2</text></svg>"""

Mask = NDArray[np.bool_]


def run(*command: object) -> str:
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, env=environment, timeout=300)
    require(done.returncode == 0, f"{words}: {done.stdout[-300:]} {done.stderr[-300:]}")
    return done.stdout


def check_program(hodo: str, source: Path) -> int:
    """Returns the number of programs that LinuxCNC ran."""
    with tempfile.TemporaryDirectory() as scratch:
        program, count = Path(scratch) / "out.ngc", 0
        for flags in [[], ["--outset=0.05"]]:
            try:
                convert(
                    hodo, source, program, "--power=500", "--mm-per-px=0.26", *flags, tolerance=None
                )
            except SystemExit:
                require(not flags, f"{source.name} has no outset")
                break
            # It keeps its table of tools in a file in the home folder, which two cannot share.
            calls = run("env", f"HOME={scratch}", "rs274", "-g", program)
            machine.run(program.read_text())
            is_on = False
            for call in re.findall(r"\b[A-Z_]+(?=\()", calls):
                is_on = call == "START_SPINDLE_CLOCKWISE" or (
                    is_on and call != "STOP_SPINDLE_TURNING"
                )
                require(
                    not is_on or call != "STRAIGHT_TRAVERSE", f"{source.name}: a rapid move cuts"
                )
                require(
                    is_on or not call.endswith(("T_FEED", "C_FEED")),
                    f"{source.name}: a cut is dark",
                )
            require(not is_on and "PROGRAM_END" in calls, f"{source.name}: it does not end well")
            count += 1
    return count


def rendered(pdf: Path, page: int) -> NDArray[np.uint8]:
    """Rows of red, green and blue."""
    stem = pdf.with_name("page")
    run("pdftoppm", "-r", 25.4 * RESOLUTION, "-f", page, "-l", page, "-singlefile", pdf, stem)
    _, size, _, pixels = stem.with_suffix(".ppm").read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    return np.frombuffer(pixels, np.uint8).reshape(height, width, 3)


def in_unit_box(curves: list[Points]) -> list[Points]:
    points = np.concatenate(curves)
    low = complex(points.real.min(), points.imag.min())
    return [(curve - low) / np.ptp(points.real) for curve in curves]


def check_cad(hodo: str, source: Path, folder: Path, *flags: str) -> None:
    what, dxf, exact = f"{source.name} {' '.join(flags)}", folder / "out.dxf", folder / "out.hodo"
    convert(hodo, source, exact, *flags)
    expected = read_hodo(exact)
    convert(hodo, source, dxf, "--arcs", *flags)
    found = [curve for layer in curves_by_layer(open_drawing(dxf)).values() for curve in layer]
    require_same_ink(found, expected, 2 * TOLERANCE, f"{what} in ezdxf")

    run("librecad", "dxf2pdf", "-a", "-m", "-f", "20,20,20,20", "-t", folder, dxf)
    rows, columns = np.nonzero(rendered(folder / "out.pdf", 1).max(axis=2) < 160)
    ink = in_unit_box([columns - 1j * rows])[0]
    dots = [np.array([dot, dot + 1e-9]) for dot in ink]
    off = distance(dots, in_unit_box(expected))
    require(off < 0.005, f"{what} in LibreCAD: off by {off} of its width")

    # OpenSCAD takes the arcs of a polyline for lines.
    has_arcs = "\n 42\n" in dxf.read_text().split("ENTITIES")[1]
    convert(hodo, source, dxf, "--explode" if has_arcs else "--arcs", *flags)
    (folder / "in.scad").write_text('import("out.dxf", $fn = 720);')
    run("openscad", "-o", folder / "scad.svg", folder / "in.scad")
    rings = read_svg(folder / "scad.svg")
    require(len(rings) == len(expected), f"{what} in OpenSCAD: {len(rings)} outlines")
    size = [np.ptp(np.concatenate(curves).real) for curves in (rings, expected)]
    require(abs(size[0] * 25.4 / 96 - size[1]) < 0.02, f"{what} in OpenSCAD: {size}")
    off = distance(in_unit_box(rings), in_unit_box(expected))
    require(off < 0.001, f"{what} in OpenSCAD: off by {off} of its width")
    print(f"{what}: ezdxf, LibreCAD and OpenSCAD agree")


def lines_across(ink: Mask, longer_than: float) -> list[float]:
    """Where there are upright lines of this many millimetres in one piece, from the left."""
    run_length = round(longer_than * RESOLUTION)
    sums = np.cumsum(ink, axis=0)
    columns = np.nonzero((sums[run_length:] - sums[:-run_length] == run_length).any(axis=0))[0]
    groups = np.split(columns, np.nonzero(np.diff(columns) > 1)[0] + 1)
    return [float(group.mean()) / RESOLUTION for group in groups if len(group)]


def check_print(hodo: str, folder: Path) -> None:
    source, pdf = folder / "pattern.svg", folder / "out.pdf"
    source.write_text(PATTERN, encoding="utf-8")
    for paper, size, pages, square in [
        ("a4", (210, 297), 4, 50.0),
        ("letter", (215.9, 279.4), 4, 50.8),
        ("a3", (297, 420), 2, 50.0),
        ("fit", (400, 500), 1, None),
    ]:
        convert(hodo, source, pdf, f"--paper={paper}")
        info, text = run("pdfinfo", pdf), run("pdftotext", pdf, "-")
        sides = [float(side) * 25.4 / 72 for side in re.findall(r"size: +(\S+) x (\S+)", info)[0]]
        require(np.allclose(sorted(sides), size, atol=0.01), f"{paper}: a sheet is {sides}")
        require(re.search(rf"Pages: +{pages}\n", info), f"{paper}: not {pages} pages")
        words = ["Front", "Ärmel – cut 2"] + ([f"Sheet {pages} of {pages}"] if square else [])
        require(all(word in text for word in words), f"{paper}: the text is {text!r}")

        first, last = (rendered(pdf, page).astype(int) for page in (1, pages))
        red = [(page[..., 0] - page[..., 1] > 100) for page in (first, last)]
        grey = [(page[..., 0] < 200) & (page[..., 0] == page[..., 1]) for page in (first, last)]
        for side in [300.0, 420.0]:
            near, far = lines_across(red[0], 40)[0], lines_across(red[1], 40)[-1]
            if len(lines_across(red[0], 40)) == 1:
                # The sheets are laid together by the crosses in the strip that both show.
                near -= lines_across(grey[0], 7.5)[-1]
                far -= lines_across(grey[1], 7.5)[0]
            require(abs(far - near - side) <= 0.2, f"{paper}: {side} mm is printed as {far - near}")
            if square:
                low, high = lines_across(grey[0], 45)
                require(abs(high - low - square) <= 0.1, f"{paper}: the square is {high - low} mm")
            red, grey = [mask.T for mask in red], [mask.T for mask in grey]
        print(f"PDF on {paper}: true to size")


def main(hodo: str, folder: Path) -> None:
    sources = [*CASES.glob("offset-*.svg"), CASES / "near-cusp.svg", *public_drawings()]
    with ProcessPoolExecutor() as pool:
        print(f"LinuxCNC accepts {sum(pool.map(partial(check_program, hodo), sources))} programs")
    (folder / "plate.svg").write_text(PLATE)
    (folder / "square.svg").write_text(f'{PAGE}<rect width="100" height="100"/></svg>')
    check_cad(hodo, folder / "square.svg", folder)
    check_cad(hodo, folder / "plate.svg", folder)
    check_cad(hodo, folder / "plate.svg", folder, "--outset=2")
    check_print(hodo, folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
