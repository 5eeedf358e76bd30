"""Imports public SVG drawings, and compares each with what svgelements reads in it."""

import sys
import tempfile
from pathlib import Path

from formats import ROOT, convert, read_hodo, read_svg
from geometry import TOLERANCE, require, require_near

DRAWINGS = ROOT.parent / "shared/svg"


def main(hodo: str, folder: Path) -> None:
    files = sorted(DRAWINGS.rglob("*.svg"))
    if not files:
        print(f"SKIPPED the import check: there are no drawings in {DRAWINGS}")
        return
    worst, segments = 0.0, 0
    for file in files:
        report = convert(hodo, file, folder / "out.hodo")
        deviation = report["deviation"]
        require(deviation <= TOLERANCE, f"{file.name}: reports a deviation of {deviation}")
        pixel = 25.4 / 96 if report["units"] == "mm" else 1.0
        expected = [points * pixel for points in read_svg(file)]
        worst = max(
            worst, require_near(read_hodo(folder / "out.hodo"), expected, deviation, file.name)
        )
        segments += report["segments"]
    print(f"{len(files)} drawings import as {segments} segments, at most {worst:.4f} off")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
