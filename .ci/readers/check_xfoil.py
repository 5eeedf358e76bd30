"""Has XFOIL load the airfoils that Hodo writes, and compares their thickness and camber."""

import json
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from formats import ROOT, convert
from geometry import require

AIRFOILS = ROOT.parent / "shared/airfoils"
OWN = ROOT / "crates/hodo-doc/tests/cases/airfoil-selig.dat"
# As a share of the chord.
AGREEMENT = 2e-4


def by_xfoil(files: list[Path]) -> list[tuple[float, ...]]:
    """The thickness and the camber of each file. Its graphics are switched off first.

    The camber is left out where XFOIL says that it could not pair the points of the two sides.
    """
    script = "PLOP\nG\n\n" + "".join(f"LOAD {file.name}\n" for file in files) + "QUIT\n"
    done = subprocess.run(
        ["xfoil"], input=script, cwd=files[0].parent, capture_output=True, text=True, timeout=120
    )
    found = re.findall(
        r"(SOPPS.*\s+)?Max thickness = +(\S+).*\n *Max camber += +(\S+)", done.stdout
    )
    require(len(found) == len(files), f"XFOIL stopped: {done.stdout[-500:]}{done.stderr}")
    require(done.stdout.count("Labeled airfoil file") == len(files), "XFOIL missed a title")
    require("Clockwise" not in done.stdout, "a file is not in Selig's order")
    require(sum(bool(failed) for failed, *_ in found) <= 2, "XFOIL cannot pair many files' sides")
    return [tuple(map(float, both[: 1 if failed else 2])) for failed, *both in found]


def by_hodo(hodo: str, source: Path, *flags: str) -> tuple[float, float]:
    command = [hodo, "airfoil", str(source), "--json", *flags]
    done = subprocess.run(command, capture_output=True, text=True)
    require(done.returncode == 0, done.stderr)
    report = json.loads(done.stdout)
    return report["thickness"], report["camber"]


def main(hodo: str, scratch: Path) -> None:
    public = sorted(AIRFOILS.glob("*.dat"))
    if not public:
        print(f"SKIPPED the public airfoils: there are none in {AIRFOILS}")
    wanted = {}
    for source in [OWN, *public]:
        plain, typed = scratch / source.name, scratch / f"new-{source.name}"
        convert(hodo, source, plain, "--scale=200")
        thickness, camber = wanted[plain] = by_hodo(hodo, source)
        new = wanted[typed] = (0.9 * thickness, camber + math.copysign(0.005, camber))
        by_hodo(hodo, source, f"--thickness={new[0]}", f"--camber={new[1]}", f"--output={typed}")
    worst = 0.0
    for (file, ours), theirs in zip(wanted.items(), by_xfoil(list(wanted)), strict=True):
        apart = max(abs(a - b) for a, b in zip(ours, theirs, strict=False))
        require(apart <= AGREEMENT, f"{file.name}: Hodo has {ours}, and XFOIL {theirs}")
        worst = max(worst, apart)
    print(f"XFOIL loads {len(wanted)} airfoils, and agrees within {worst:.1e} of the chord")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder))
