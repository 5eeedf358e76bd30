"""Imports DXF drawings, public and made up, and compares each with what ezdxf reads in it."""

import json
import math
import random
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from ezdxf.colors import aci2rgb
from ezdxf.filemanagement import new

from cad import Entity, curves_by_layer, open_drawing, words
from formats import ROOT, convert, read_hodo
from geometry import TOLERANCE, Points, require, require_same_ink

DRAWINGS = ROOT.parent / "shared/dxf"
VERSIONS = ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]
# A code page, and a word that only it can write.
WORDS = [("cp1251", "Рукав"), ("cp1252", "Façade"), ("cp932", "袖ソ表"), ("cp1250", "Zářez")]


def compare(hodo: str, file: Path, drawing: Entity, out: Path) -> float:
    """Layer by layer. `drawing` is the file, or the one that it was exported from."""
    expected = curves_by_layer(drawing)
    if not expected:
        done = subprocess.run([hodo, "info", file], capture_output=True, text=True)
        require(done.returncode == 1 and "no curves" in done.stderr, f"{file.name}: {done.stderr}")
        return 0.0
    deviation = convert(hodo, file, out)["deviation"]
    require(deviation <= TOLERANCE, f"{file.name}: reports a deviation of {deviation}")
    document = json.loads(out.read_text())
    found: dict[str, list[Points]] = defaultdict(list)
    for path, points in zip(document["paths"], read_hodo(out), strict=True):
        found[path["layer"].lower()].append(points)
    require(
        found.keys() == expected.keys(), f"{file.name}: layers {list(found)}, not {list(expected)}"
    )
    texts = sorted(word for label in document.get("labels", []) for word in label["text"].split())
    odd = set(texts) ^ set(words(drawing))
    require(texts == words(drawing), f"{file.name}: the text differs in {sorted(odd)[:9]}")
    return max(
        require_same_ink(found[name], expected[name], deviation, f"{file.name}, layer {name}")
        for name in expected
    )


def add_entity(rng: random.Random, space: Entity, layers: list[str], is_old: bool) -> None:
    def point() -> tuple[float, float]:
        return rng.uniform(-30, 30), rng.uniform(-30, 30)

    plain = {"layer": rng.choice(layers)}
    normal = rng.choice([(0, 0, 1), (0, 0, 1), (0, 0, -1), (0.3, -0.2, 0.9)])
    flat = plain | {"extrusion": normal}
    points = [point() for _ in range(rng.randint(6, 9))]
    bulged = [(*p, rng.choice([0, rng.uniform(-2, 2)])) for p in points]
    radius, degree = rng.uniform(1, 20), rng.randint(2, 5)
    match rng.randrange(5 if is_old else 11):
        case 0:
            space.add_line(point(), point(), dxfattribs=plain)
        case 1:
            space.add_circle(point(), radius, dxfattribs=flat)
        case 2:
            space.add_arc(
                point(), radius, rng.uniform(-360, 360), rng.uniform(0, 360), dxfattribs=flat
            )
        case 3:
            space.add_polyline2d(bulged, format="xyb", close=rng.random() < 0.5, dxfattribs=flat)
        case 4:
            space.add_polyline3d([(*p, rng.random()) for p in points], dxfattribs=plain)
        case 5:
            space.add_lwpolyline(bulged, format="xyb", close=rng.random() < 0.5, dxfattribs=flat)
        case 6:
            ends = rng.choice([(0, math.tau), (rng.uniform(0, 6), rng.uniform(0, 6))])
            mirror = plain | {"extrusion": (0, 0, rng.choice([1, -1]))}
            space.add_ellipse(point(), point(), rng.uniform(0.1, 1), *ends, dxfattribs=mirror)
        case 7:
            weights = [rng.uniform(0.3, 3) for _ in points]
            space.add_rational_spline(points, weights, degree, dxfattribs=plain)
        case 8:
            space.add_spline(dxfattribs=plain).set_closed([(*p, 0) for p in points], degree)
        case 9:
            space.add_open_spline(points, degree, dxfattribs=plain)
        case _:
            spline = space.add_spline(points, dxfattribs=plain)
            if rng.random() < 0.5:
                spline.dxf.start_tangent, spline.dxf.end_tangent = (0.6, 0.8, 0), (0, -1, 0)


def made_up(seed: int, file: Path) -> None:
    """Every kind of curve, in blocks that are nested, mirrored, stretched and arrayed."""
    rng, version = random.Random(seed), VERSIONS[seed % len(VERSIONS)]
    drawing = new(version, units=4)
    drawing.encoding, word = WORDS[seed % len(WORDS)]
    layers, blocks = ["0", "Cut", word], ["inner", "outer"]
    drawing.layers.add(word, color=3)
    spaces: list[Entity] = [drawing.blocks.new(name, (rng.random(), 5)) for name in blocks]
    for level, space in enumerate([*spaces, drawing.modelspace()]):
        for _ in range(3):
            add_entity(rng, space, layers, version == "R12")
        for name in blocks[:level]:
            insert = space.add_blockref(name, (rng.uniform(-50, 50), rng.uniform(-50, 50)))
            insert.dxf.layer, insert.dxf.rotation = rng.choice(layers), rng.uniform(0, 360)
            insert.dxf.xscale, insert.dxf.yscale = rng.choice([-1, 1, 0.7]), rng.choice([1, -1.3])
            insert.dxf.extrusion = (0, 0, rng.choice([1, -1]))
            if level == 1:
                insert.grid((1, 2) if seed % 2 else (2, 1), (40, -25))
    drawing.modelspace().add_text(f"{word} 38")
    drawing.saveas(file, fmt="bin" if seed % 3 == 0 else "asc")


def check_colours(hodo: str, folder: Path) -> None:
    """7 is white for ezdxf, and its table lightens some of each hue's four darkest shades."""
    drawing, numbers = new(), [n for n in range(1, 250) if n != 7 and (n < 10 or n % 10 < 6)]
    for number in numbers:
        drawing.modelspace().add_line((0, number), (9, number), dxfattribs={"color": number})
    drawing.saveas(folder / "colours.dxf")
    convert(hodo, folder / "colours.dxf", folder / "out.hodo")
    paths = json.loads((folder / "out.hodo").read_text())["paths"]
    for number, path in zip(numbers, paths, strict=True):
        found = bytes.fromhex(path["style"]["stroke"]["colour"][1:])
        near = all(abs(a - b) <= 1 for a, b in zip(found, aci2rgb(number), strict=True))
        require(near, f"colour {number} is {found.hex()}")


def check_export(hodo: str, file: Path, folder: Path) -> None:
    """ezdxf and Hodo find the same layers, curves and text in the export as in the file."""
    back, drawing = folder / f"back-{file.name}", open_drawing(file)
    convert(hodo, file, back)
    exported = open_drawing(back)
    audit = exported.audit()
    require(not audit.errors + audit.fixes, f"the audit of {back.name} found faults")
    before, after = curves_by_layer(drawing), curves_by_layer(exported)
    require(before.keys() == after.keys(), f"{back.name} has other layers")
    for name in before:
        require_same_ink(after[name], before[name], TOLERANCE, back.name)
    for layer in drawing.layers:
        twin = exported.layers.get(layer.dxf.name)
        state = [(it.color, it.is_locked(), it.is_off() or it.is_frozen()) for it in (layer, twin)]
        require(state[0] == state[1], f"{back.name}, layer {layer.dxf.name}: {state}")
    require(words(exported) == words(drawing), f"{back.name} has other text")
    compare(hodo, back, exported, folder / "out.hodo")


def main(hodo: str, folder: Path) -> None:
    check_colours(hodo, folder)
    made = [folder / f"made-up-{seed}.dxf" for seed in range(21)]
    for seed, file in enumerate(made):
        made_up(seed, file)
    public = sorted(DRAWINGS.glob("*.dxf"))
    if not public:
        print(f"SKIPPED the public DXF drawings: there are none in {DRAWINGS}")
    for name, files in [("made-up", made), ("public", public)]:
        offs = [compare(hodo, file, open_drawing(file), folder / "out.hodo") for file in files]
        print(f"{len(files)} {name} DXF drawings agree, at most {max(offs, default=0):.4f} off")
    for file in made[1:3] + [file for file in public if file.stem in ("layers", "entities")]:
        check_export(hodo, file, folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
