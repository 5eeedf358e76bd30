"""Sweeps a tool along Hodo's G-code with shapely, and looks at what is left of the stock."""

import json
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import shapely

import machine
from check_machines import run
from check_offsets import STICKING_OUT, Region, material
from formats import ROOT, convert, public_drawings, read_hodo
from geometry import Points, coordinates, require

# In millimetres: what the tolerance of the program and the chords of this check add up to.
SLACK = 0.03
SAFE = 7.0
MACHINES = ["grbl", "linuxcnc", "marlin"]
SEEDS = 12
INKSCAPE = 'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
PAGE = f'<svg xmlns="http://www.w3.org/2000/svg" {INKSCAPE} width="1000mm" height="1000mm" viewBox="0 0 1000 1000" fill="none" stroke="red">'  # noqa: E501


def track(moves: list[machine.Move]) -> Region:
    """Where the centre of the tool goes, once for all passes."""
    lines = {move.points.tobytes(): move.points for move in moves}.values()
    return shapely.GeometryCollection(
        [
            shapely.LineString(coordinates(line)) if line[0] != line[-1] else point_at(line[0])
            for line in lines
        ]
    )


def point_at(point: complex) -> Region:
    return shapely.Point(point.real, point.imag)


def swept(moves: list[machine.Move], radius: float) -> Region:
    return shapely.union_all(shapely.buffer(shapely.get_parts(track(moves)), radius, quad_segs=24))


def touches(moves: list[machine.Move], solid: Region, radius: float) -> bool:
    shapely.prepare(solid)
    return bool(shapely.dwithin(solid, shapely.get_parts(track(moves)), radius - SLACK).any())


def below(moves: list[machine.Move], height: float) -> list[machine.Move]:
    return [move for move in moves if min(move.heights) < height - 1e-3]


def at_height(moves: list[machine.Move], height: float) -> list[machine.Move]:
    return [move for move in moves if np.allclose(move.heights, height, atol=1e-3)]


def routed(hodo: str, source: Path, dialect: str, what: str) -> list[machine.Move]:
    """The cuts of a router's program, which LinuxCNC takes and whose rapid moves are all clear."""
    program = source.with_suffix(".ngc")
    flags = [f"--machine={dialect}", f"--safe-z={SAFE}", "--power=9000"]
    convert(hodo, source, program, *flags, tolerance=None)
    if dialect != "marlin":
        run("env", f"HOME={program.parent}", "rs274", "-g", program)
    moves = machine.run(program.read_text())
    for move in moves:
        is_straight_up = move.points[0] == move.points[-1] and move.heights[1] == SAFE
        is_clear = is_straight_up or move.heights == (SAFE, SAFE)
        require(is_clear if move.is_rapid else move.is_on, f"{what}: {move} runs through stock")
    return [move for move in moves if not move.is_rapid]


def blob(rng: np.random.Generator, centre: complex, size: float, wobble: float) -> str:
    """A closed path round a centre. Half of them have corners."""
    count = int(rng.integers(5, 9))
    angles = (np.arange(count) + rng.random()) * 2 * np.pi / count
    corners = centre + size * (1 + wobble * rng.uniform(-1, 1, count)) * np.exp(1j * angles)
    middles = (corners + np.roll(corners, -1)) / 2
    pair = "{0.real:.4f} {0.imag:.4f}".format
    if rng.random() < 0.5:
        return f'<path d="M{"L".join(map(pair, corners[:: rng.choice([-1, 1])]))}Z"/>'
    curves = "".join(f"Q{pair(a)} {pair(b)}" for a, b in zip(corners, middles, strict=True))
    return f'<path d="M{pair(middles[-1])}{curves}Z"/>'


def drawing(hodo: str, rng: np.random.Generator, folder: Path) -> tuple[Path, float]:
    """A part with a hole, a line scored round that, and a pocket with an island."""
    size, centre = rng.uniform(60, 200), complex(*rng.uniform(300, 700, 2))
    aside = 0.32 * size * np.exp(2j * np.pi * rng.random())
    layers = {
        "Cut": blob(rng, centre, size, 0.15) + blob(rng, centre + aside, 0.1 * size, 0.15),
        "Score": blob(rng, centre + aside, 0.2 * size, 0.1),
        "Pocket": blob(rng, centre - aside, 0.25 * size, 0.3)
        + blob(rng, centre - aside, 0.05 * size, 0.3),
    }
    group = '<g inkscape:groupmode="layer" inkscape:label="{}">{}</g>'.format
    (folder / "part.svg").write_text(PAGE + "".join(group(*on) for on in layers.items()) + "</svg>")
    convert(hodo, folder / "part.svg", folder / "part.hodo")
    return folder / "part.hodo", size


def check_seeded(hodo: str, seed: int) -> None:
    rng, what = np.random.default_rng(seed), f"seed {seed}"
    with tempfile.TemporaryDirectory() as scratch:
        file, size = drawing(hodo, rng, Path(scratch))
        radius, width = round(size * rng.uniform(0.01, 0.03), 2), round(rng.uniform(3, 8), 1)
        tool = [f"--kerf={2 * radius}", *([f"--lead-in={size / 8}"] * (seed % 2))]
        for layer, *flags in [
            ("Cut", "--depth=10", "--step-down=3", "--tab-height=3", f"--tab-width={width}"),
            ("Pocket", "--depth=4.5", "--step-down=2"),
            ("Score", "--depth=0.5"),
        ]:
            operation = [f"--layer={layer}", f"--do={layer.lower()}", *tool, *flags]
            run(hodo, "operation", file, *operation, "-o", file)
        marks = json.loads(run(hodo, "mark", file, "--kind=tab", "--count=4", "--json", "-o", file))
        areas = [shapely.Polygon(coordinates(ring)).buffer(0) for ring in read_hodo(file)]
        tabs = [complex(*mark["at"]) for mark in marks["marks"]]
        check_router(routed(hodo, file, MACHINES[seed % 3], what), areas, radius, width, tabs, what)
        check_laser(hodo, file, areas, what)


def check_router(
    cuts: list[machine.Move],
    areas: list[Region],
    radius: float,
    width: float,
    tabs: list[complex],
    what: str,
) -> None:
    outline, hole, scored, rim, island = areas
    part, pocket = outline - hole, rim - island
    line = scored.boundary.buffer(SLACK)
    scores = [m for m in at_height(cuts, -0.5) if line.contains(track([m]))]
    require(scored.boundary.difference(swept(scores, SLACK)).length == 0, f"{what}: no score")
    others = [m for m in below(cuts, 0) if min(m.heights) < -0.5 or not line.contains(track([m]))]
    require(not touches(others, part - pocket, radius), f"{what}: the part is touched")
    require(not touches(below(cuts, -4.5), part, radius), f"{what}: the pocket is too deep")
    require(not below(cuts, -10), f"{what}: the cut is too deep")

    reachable = pocket.buffer(-radius - SLACK).buffer(radius)
    for height in (-1.5, -3, -4.5):
        left = reachable - swept(at_height(cuts, height), radius + SLACK)
        require(left.area < 1e-6 < reachable.area, f"{what}: {left.area} is left at {height}")
    kerf = part.buffer(radius, quad_segs=32).boundary
    bridges = shapely.union_all([point_at(tab).buffer(width / 2 + 2 * radius) for tab in tabs])
    for height, lane in [(-2.5, kerf), (-5, kerf), (-7.5, kerf - bridges), (-10, kerf - bridges)]:
        left = lane - swept(at_height(cuts, height), 2 * SLACK)
        require(left.length < SLACK, f"{what}: {left.length} of the kerf is left at {height}")

    stock = outline.envelope.buffer(50) - swept(below(cuts, -7), radius)
    held = max(shapely.get_parts(stock), key=lambda piece: piece.area)
    require(held.contains(part.buffer(-SLACK)), f"{what}: the part comes loose")
    for tab in tabs:
        middle = shapely.get_point(shapely.shortest_line(kerf, point_at(tab)), 0)
        room = middle.distance(stock.boundary)
        require(abs(room - width / 2) < 0.1, f"{what}: a tab is {2 * room} wide, not {width}")
    inside = [outline.contains(point_at(move.points[0])) for move in cuts]
    require(inside == sorted(inside, reverse=True), f"{what}: the outline is not cut last")


def check_laser(hodo: str, file: Path, areas: list[Region], what: str) -> None:
    """The same file, with a narrow kerf and no pocket."""
    part, program = areas[0] - areas[1], file.with_suffix(".nc")
    cut = ["--do=cut", "--kerf=0.2", "--lead-in=3", "--passes=2", "--tab-width=1"]
    for layer, *flags in [("Cut", *cut), ("Pocket", "--do=skip"), ("Score", "--do=skip")]:
        run(hodo, "operation", file, f"--layer={layer}", *flags, "-o", file)
    convert(hodo, file, program, "--machine=grbl-laser", "--power=800", tolerance=None)
    moves = machine.run(program.read_text())
    require(all(move.is_on != move.is_rapid for move in moves), f"{what}: a rapid move burns")
    cuts = [move for move in moves if move.is_on]
    require(not touches(cuts, part, 0.1), f"{what}: the laser touches the part")
    left = part.buffer(0.1).boundary - swept(cuts, 0.1)
    require(abs(left.length - 4) < 0.1, f"{what}: the four tabs are {left.length} wide in all")
    require(point_at(cuts[0].points[0]).distance(part) > 0.7, f"{what}: it pierces at the part")


def check_public(hodo: str, source: Path) -> int:
    """Routes all the closed paths of a drawing. Returns whether it has any."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "part.hodo"
        try:
            convert(hodo, source, file, tolerance=None)
        except SystemExit:
            return 0
        starts = [s["start"] for p in json.loads(file.read_text())["paths"] for s in p["segments"]]
        convert(hodo, source, file, f"--scale={100 / (np.ptp(starts, axis=0).max() or 1)}")
        paths = [p | {"layer": None} for p in json.loads(file.read_text())["paths"] if p["closed"]]
        cut = {"layer": "", "do": "cut", "kerf": 1, "depth": 2, "step_down": 1, "lead_in": 2}
        document = {"format": "hodo", "version": 1, "paths": paths, "operations": [cut]}
        file.write_text(json.dumps(document))
        cuts = routed(hodo, file, "linuxcnc", source.name) if paths else []
        for sticking_out in STICKING_OUT if cuts else []:
            part = material(file, sticking_out)
            left = part.buffer(0.5, quad_segs=32).boundary - swept(at_height(cuts, -2), 0.1)
            # A hole that is hardly wider than the tool may or may not be cut.
            if not touches(below(cuts, 0), part, 0.5) and left.length < 1:
                return 1
    require(not cuts, f"{source.name}: the part is touched, or the waste is not cleared")
    return 0


def check_flat_curves(hodo: str, folder: Path) -> None:
    """Nearly straight curves give arcs with huge radii, at which GRBL would stop."""
    rng, curves = np.random.default_rng(1), []
    for _ in range(450):
        start, chord = complex(*rng.uniform(0, 500, 2)), complex(*rng.uniform(-400, 400, 2))
        bulges = 1j * rng.normal(size=2) * 10 ** rng.uniform(-7, -2)
        points: Points = start + chord * np.array([0, 1 / 3 + bulges[0], 2 / 3 + bulges[1], 1])
        words = [f"{point.real} {point.imag}" for point in points]
        curves.append(f'<path d="M{words[0]}C{" ".join(words[1:])}"/>')
    (folder / "flat.svg").write_text(PAGE + "".join(curves) + "</svg>")
    cases = ROOT.parent / "shared/cases"
    for source in [folder / "flat.svg", *cases.glob("near-straight.svg")]:
        convert(hodo, source, folder / "flat.nc", tolerance=None)
        require(machine.run((folder / "flat.nc").read_text()), f"{source.name} has no moves")


def main(hodo: str, folder: Path) -> None:
    check_flat_curves(hodo, folder)
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(check_seeded, hodo), range(SEEDS)))
        count = sum(pool.map(partial(check_public, hodo), public_drawings()))
    print(f"{SEEDS} seeded parts and {count} drawings come out of the stock as they should")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
