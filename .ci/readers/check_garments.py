"""Garment files that ezdxf or Valentina wrote go through Hodo, and ezdxf reads what comes out."""

import itertools
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf.addons import gerber_D6673
from ezdxf.filemanagement import new, readfile

from formats import ROOT, convert
from geometry import Points, distance, furthest, require

TEE = ROOT / "crates/hodo-doc/tests/cases/graded-tee.dxf"
COLLECTION = Path("/usr/share/doc/valentina/examples/collection")
VALENTINA_PATTERNS = ["Keiko_skirt.val", "Basic_block_women-2016.val"]
VALENTINA_FORMATS = {"AAMA": 16, "ASTM": 25}
NOTCH_LAYERS = {"4", "80", "81", "82", "83"}
INCH = 25.4


@dataclass
class Block:
    lines: list[tuple[str, Points]] = field(default_factory=list)
    points: list[tuple[str, complex]] = field(default_factory=list)
    texts: list[tuple[str, str, complex]] = field(default_factory=list)

    def on(self, layer: str) -> list[Points]:
        return [points for own, points in self.lines if own == layer]

    def notches(self) -> list[complex]:
        return [at for layer, at in self.points if layer in NOTCH_LAYERS]

    def facts(self) -> Counter[str]:
        lines = [(layer, list(points)) for layer, points in self.lines]
        return Counter(map(repr, [*lines, *self.points, *self.texts]))


def place(vector: Any) -> complex:  # noqa: ANN401
    return complex(round(vector[0], 5) + 0.0, round(vector[1], 5) + 0.0)


def read(file: Path) -> dict[str, Block]:
    """By name. What is outside the blocks has an empty one."""
    drawing: Any = readfile(file)
    layouts = {block.name: block for block in drawing.blocks if block.name[0] not in "*$_"}
    found = {}
    for name, layout in (layouts | {"": drawing.modelspace()}).items():
        block = found[name] = Block()
        for entity in layout:
            kind, layer = entity.dxftype(), entity.dxf.layer
            if kind == "POLYLINE":
                points = [place(point) for point in entity.points()]
                block.lines.append((layer, np.array(points + points[: int(entity.is_closed)])))
            elif kind == "LINE":
                ends = [place(entity.dxf.start), place(entity.dxf.end)]
                block.lines.append((layer, np.array(ends)))
            elif kind == "POINT":
                block.points.append((layer, place(entity.dxf.location)))
            elif kind == "TEXT":
                block.texts.append((layer, entity.dxf.text, place(entity.dxf.insert)))
    return found


def written(hodo: str, source: Path, target: Path) -> dict[str, Block]:
    """The garment file for a drawing, which has to be one that Gerber takes."""
    convert(hodo, source, target, "--astm", tolerance=None)
    words = target.read_bytes().decode("ascii").split()
    require(words[:6] == ["0", "SECTION", "2", "HEADER", "0", "ENDSEC"], "the header is not empty")
    require("TABLES" not in words, "there are tables")
    return read(target)


def run(*command: object) -> Any:  # noqa: ANN401
    done = subprocess.run([*map(str, command), "--json"], capture_output=True, text=True)
    require(done.returncode == 0, done.stderr)
    return json.loads(done.stdout)


def length(points: Points) -> float:
    return float(np.abs(np.diff(points)).sum())


def check_unedited(hodo: str, source: Path, folder: Path) -> None:
    convert(hodo, source, folder / "kept.hodo", tolerance=None)
    before, after = read(source), written(hodo, folder / "kept.hodo", folder / "kept.dxf")
    require(list(before) == list(after), f"{source.name}: the blocks are {list(after)}")
    for name in filter(None, before):
        old, now = before[name].facts(), after[name].facts()
        require(old == now, f"{name} lost {list(old - now)} and gained {list(now - old)}")
    require(set(before[""].texts) <= set(after[""].texts), "some of the style's text is gone")


def check_edited_tee(hodo: str, folder: Path) -> None:
    file, ease = folder / "tee.hodo", 0.25
    convert(hodo, TEE, file, tolerance=None)
    paths = run(hodo, "info", file)["paths"]
    front, back, sleeve = (
        i for i, path in enumerate(paths) if (path["size"], path["role"]) == ("M", "outline")
    )
    link = f"--path {sleeve} --span 0:20 --equal {front}@9:21,{back}@9:21 --ease {ease}"
    run(hodo, "rule", file, *link.split(), "-o", file)
    push = f"--path {front} --span 9:21 --method push --r 1 --phi 180deg --max-move 0.4"
    run(hodo, "modify", file, *push.split(), "--lock=ends,tangents", "-o", file)
    before, after = read(TEE), written(hodo, file, folder / "tee.dxf")
    counts = set()
    for size in ["S", "M", "L", "XL"]:
        old, now = before[f"FRONT_{size}"].on("1"), after[f"FRONT_{size}"].on("1")
        kept = [np.array_equal(a, b) for a, b in zip(old, now, strict=True)]
        require(kept == [True, True, False, True, True, True], f"size {size} keeps {kept}")
        require(0.3 < furthest([now[2]], [old[2]]) < 0.5, f"size {size} has not followed")
        cap, rear = after[f"SLEEVE_{size}"].on("1")[0], after[f"BACK_{size}"].on("1")[2]
        # Chords are shorter than their curves, and most so on the back, which keeps its few.
        found = length(cap) - length(now[2]) - length(rear)
        require(abs(found - ease) < 0.3 / INCH, f"size {size} has an ease of {found}")
        counts.add((len(cap), len(now[2])))
    require(len(counts) == 1, f"the sizes have other counts of vertices: {counts}")
    for name, count in [("FRONT_M", 2), ("SLEEVE_M", 3)]:
        vertices = np.concatenate(after[name].on("1"))
        require([at in vertices for at in after[name].notches()] == [True] * count, "the notches")


def made_as_by_clo(file: Path) -> None:
    """One size, with a dense closed outline, a sew line, a cut-out and a notch between vertices."""
    drawing: Any = new("R12")
    block, turn = drawing.blocks.new("Yoke_M"), np.linspace(0, np.pi, 60)
    for layer, radius, depth in [("1", 110, 90), ("14", 100, 80), ("11", 20, 10)]:
        ring = [*(radius * np.exp(1j * turn)), -radius - 1j * depth, radius - 1j * depth]
        pairs = [(round(at.real, 4), round(at.imag, 4)) for at in ring]
        block.add_polyline2d(pairs, close=True, dxfattribs={"layer": layer})
        for k, pair in enumerate(pairs):
            block.add_point(pair, dxfattribs={"layer": "3" if 0 < k < len(turn) - 1 else "2"})
    block.add_point((33.3, -90), dxfattribs={"layer": "4", "angle": 90})
    block.add_line((0, -60), (0, -20), dxfattribs={"layer": "7"})
    for row, text in enumerate(["PIECE NAME: Yoke", "SIZE: M", "QUANTITY: 2", "Fabric: Poplin"]):
        block.add_text(text, height=5, dxfattribs={"layer": "1", "insert": (0, 30 + 8 * row)})
    drawing.modelspace().add_blockref("Yoke_M", (0, 0), dxfattribs={"layer": "1"})
    for text in ["UNITS: METRIC", "SAMPLE SIZE: M"]:
        drawing.modelspace().add_text(text, height=5, dxfattribs={"layer": "1"})
    gerber_D6673.export_file(drawing, file)


def with_distinct_blocks(file: Path) -> Path:
    """Valentina gives pieces of one name blocks of one name, of which ezdxf would keep one."""
    count, copy = itertools.count(), file.with_name("distinct.dxf")
    text = re.sub(
        r"(\nBLOCK\n.*?\n *2\n\w+)",
        lambda found: f"{found[1]}_{next(count)}",
        file.read_text("latin-1"),
        flags=re.S,
    )
    copy.write_text(text, "latin-1")
    return copy


def check_valentina(hodo: str, folder: Path) -> int:
    """Returns the number of pieces."""
    count, home = 0, {"QT_QPA_PLATFORM": "offscreen", "HOME": str(folder)}
    for pattern in VALENTINA_PATTERNS:
        for kind, number in VALENTINA_FORMATS.items():
            out = folder / f"{pattern}-{kind}"
            command = f"valentina {COLLECTION / pattern} -b a -d {out} -f {number}".split()
            command.append("--exportOnlyDetails")
            subprocess.run(command, env=os.environ | home, capture_output=True, check=True)
            [source] = out.glob("*.dxf")
            before, after = (
                read(with_distinct_blocks(source)),
                written(hodo, source, out / "again.dxf"),
            )
            require(len(before) == len(after), f"{out.name}: {list(after)}, not {list(before)}")
            for (name, old), now in zip(before.items(), after.values(), strict=True):
                for layer in filter(old.on, ["1", "7", "8", "14"]):
                    off = distance(old.on(layer), now.on(layer))
                    require(off < 1e-4, f"{out.name}, {name}: layer {layer} is off by {off}")
            count += len(before) - 1
    return count


def main(hodo: str, folder: Path) -> None:
    made_as_by_clo(folder / "clo.dxf")
    for source in [TEE, folder / "clo.dxf"]:
        check_unedited(hodo, source, folder)
    check_edited_tee(hodo, folder)
    count = check_valentina(hodo, folder)
    print(
        f"Garment files go back as they came, with {count} pieces by Valentina; every size follows"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
