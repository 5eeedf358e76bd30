"""Imports SVG drawings, public and made up, and compares each with what svgelements reads in it.

Then it has Inkscape, scour and svgo write them again, each in its own way, and requires the same
geometry.
"""

import contextlib
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from scour.scour import parse_args, scourString

from formats import ROOT, convert, read_hodo, read_svg
from geometry import FLATNESS, TOLERANCE, Points, distance, require, require_near, require_same_ink
from made_up_svg import drawing

DRAWINGS = ROOT.parent / "shared/svg"
MADE_UP = 40
# The share of the drawings that each program must leave as they are.
MOST = 0.9


def check(hodo: str, file: Path, out: Path) -> tuple[list[Points], float]:
    """The paths as Hodo reads them, and their reported deviation."""
    report = convert(hodo, file, out)
    require(report["deviation"] <= TOLERANCE, f"{file}: its deviation is {report['deviation']}")
    return read_hodo(out), report["deviation"]


def by_svgelements(file: Path, out: Path) -> list[Points]:
    """In the unit of the document that Hodo made of it."""
    pixel = 25.4 / 96 if json.loads(out.read_text())["units"] == "mm" else 1.0
    return [points * pixel for points in read_svg(file)]


def inkscape(files: list[Path], folder: Path) -> None:
    """Moving everything there and back makes it write its own, relative, path data."""
    edit = "select-all:all;transform-translate:1,1;transform-translate:-1,-1"
    script = "".join(
        f"file-open:{file};{edit};export-filename:{folder / file.name};export-do;file-close\n"
        for file in files
    )
    subprocess.run(
        ["inkscape", "--shell"], input=script, text=True, capture_output=True, check=True
    )


def scour(files: list[Path], folder: Path) -> None:
    options = parse_args(["--quiet", "--set-precision=10"])
    for file in files:
        # It cannot read arc flags that have no space after them.
        with contextlib.suppress(SyntaxError):
            (folder / file.name).write_text(scourString(file.read_bytes(), options))


def svgo(files: list[Path], folder: Path) -> None:
    fine: dict[str, int] = {"floatPrecision": 7, "transformPrecision": 10, "degPrecision": 8}
    overrides = dict.fromkeys(["convertPathData", "convertTransform", "cleanupNumericValues"], fine)
    # Left to itself it redraws curves as arcs, and rounds a product of transforms to three digits.
    overrides["convertTransform"] = fine | {"collapseIntoOne": False, "matrixToTransform": False}
    overrides["convertPathData"] = fine | {"makeArcs": False, "smartArcRounding": False}
    settings = {"plugins": [{"name": "preset-default", "params": {"overrides": overrides}}]}
    config = folder.parent / "svgo.config.mjs"
    config.write_text(f"export default {json.dumps(settings)}")
    command = ["svgo", "--quiet", "--config", config, "--output", folder, "--input", *files]
    subprocess.run([str(word) for word in command], check=True)
    # It spoils a transform that has character references in it.
    for copy in [copy for copy in folder.iterdir() if b"NaN" in copy.read_bytes()]:
        copy.unlink()


def main(hodo: str, folder: Path) -> None:
    files = [Path(shutil.copy(file, folder)) for file in sorted(DRAWINGS.rglob("*.svg"))]
    if not files:
        print(f"SKIPPED the public SVG drawings: there are none in {DRAWINGS}")
    for seed in range(MADE_UP):
        files.append(folder / f"made-up-{seed}.svg")
        files[-1].write_text(drawing(seed))

    out, worst, first = folder / "out.hodo", 0.0, {}
    for file in files:
        paths, deviation = first[file.name] = check(hodo, file, out)
        worst = max(worst, require_near(paths, by_svgelements(file, out), deviation, file.name))
    print(f"{len(files)} SVG drawings agree with svgelements, at most {worst:.4f} off")

    writers: list[Callable[[list[Path], Path], None]] = [inkscape, scour, svgo]
    for write in writers:
        (copies := folder / write.__name__).mkdir()
        write(files, copies)
        same, relative = 0, 0
        for copy in sorted(copies.iterdir()):
            (before, deviation), (after, more) = first[copy.name], check(hodo, copy, out)
            relative += copy.read_bytes().count(b' d="m') > 1
            if distance(after, before) <= deviation + more + 2 * FLATNESS:
                same += 1
            else:
                # Only the other program may have changed it, which svgelements has to confirm.
                require_same_ink(after, by_svgelements(copy, out), more, f"{copy}")
        print(f"After {write.__name__}, {same} are the same, and it changed or refused the others")
        require(same >= MOST * len(files), f"too few drawings came through {write.__name__}")
        require(relative > 0, f"{write.__name__} wrote no file with two paths that start with m")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
