"""The jobs of the guide, from the first screen to a file that an outside reader checks.

They use the menus and no shortcuts, in a window of 1024 × 640. Most state their number of clicks.
With UPDATE_SNAPSHOTS=1 they also replace the guide's pictures.
"""

import cmath
import csv
import itertools
import math
import os
import random
import re
import subprocess

import ezdxf
import pytest
import shapely
import svgelements
from shapely import LineString, Point, Polygon

from desktop import ROOT, Desktop, differing_pixels, wait_for

FILE, NEW, OPEN = (22, 14), (30, 43), (30, 70)
EXPORT, PRINT, CUTTING = (30, 254), (30, 281), (30, 308)
PATH, ADD_OFFSET = (112, 14), (140, 508)
PATTERN, ADD_GRAIN, SEAM_TABLE = (168, 14), (200, 97), (200, 162)
SELECT, SHAPE, MARK, TEXT = (20, 49), (20, 82), (20, 346), (20, 379)
PEN, RECTANGLE, CIRCLE = (20, 148), (20, 214), (20, 247)
DXF, CSV, CHOOSE_FILE = (273, 118), (403, 118), (858, 550)
PREVIEW = (520, 110, 910, 390)


@pytest.fixture(params=["dark", "light"])
def desktop(request):
    with Desktop((1024, 640)) as desktop:
        desktop.start(PATH="/nonexistent")
        if request.param == "light":
            desktop.use_light_theme()
        desktop.clicks, desktop.theme = 0, request.param
        yield desktop


def click(desktop, *spots):
    for spot in spots:
        desktop.click(spot)


def open_file(desktop, file):
    click(desktop, FILE, OPEN)
    desktop.enter_path(file)
    desktop.wait_for_title(f"{file.stem} - Hodo")


def picture(desktop, name):
    if os.environ.get("UPDATE_SNAPSHOTS") and desktop.theme == "light":
        desktop.rest().save(ROOT / "docs/images" / f"{name}.png", optimize=True)


def write(desktop, name):
    file = desktop.home / name
    desktop.settle(0.5)
    desktop.click(CHOOSE_FILE)
    desktop.enter_path(file)
    wait_for(file.exists, name)
    return file


def run(*command):
    return subprocess.run(command, capture_output=True, check=True, text=True).stdout


def pairs(points):
    return [(point.real, point.imag) for point in points]


def pieces_of(file, scale):
    """Each closed outline that is stroked, as the points of each of its pieces, with y up."""
    for shape in svgelements.SVG.parse(str(file)).elements():
        if isinstance(shape, svgelements.Path) and shape.stroke.value is not None:
            for part in abs(shape).as_subpaths():
                pieces = [p for p in part if not isinstance(p, svgelements.Move)]
                if any(isinstance(piece, svgelements.Close) for piece in pieces):
                    steps = [i / 200 for i in range(201)]
                    points = [[piece.point(t) for t in steps] for piece in pieces]
                    yield [[complex(p.x, -p.y) * scale for p in piece] for piece in points]


def sides(pieces):
    """The lines from each corner of an outline to the next, from its start."""
    found = []
    for piece in (piece for piece in pieces if abs(piece[-1] - piece[0]) > 0.01):
        turn = found and cmath.phase((piece[1] - piece[0]) / (found[-1][-1] - found[-1][-2]))
        if not found or abs(turn) > 0.3:
            found.append([])
        found[-1] += piece
    return [LineString(pairs(side)) for side in found]


def sheets(file):
    """Each A4 sheet of a PDF, as an SVG file by Poppler."""
    facts = run("pdfinfo", file)
    assert "(A4)" in facts
    for page in map(str, range(1, int(re.search(r"Pages: +(\d+)", facts)[1]) + 1)):
        sheet = file.with_suffix(f".{page}.svg")
        run("pdftocairo", "-svg", "-noshrink", "-f", page, "-l", page, file, sheet)
        yield sheet


def outlines(sheet):
    return ((Polygon(pairs(itertools.chain(*each))), each) for each in pieces_of(sheet, 25.4 / 96))


def put(desktop, field, value):
    desktop.click(field)
    desktop.press("ctrl+a")
    desktop.enter(str(value))


def draft(desktop, nodes):
    """Types a closed path into the pen's panel. A node with a third item is smooth."""
    for x, y, *smooth in nodes:
        put(desktop, (890, 88), x)
        put(desktop, (975, 88), y)
        desktop.click((940 if smooth else 800, 169))
    desktop.click((360, 45))


@pytest.mark.parametrize("desktop", ["light"], indirect=True)
def test_a_pattern_is_drafted_from_nothing_and_printed(desktop):
    click(desktop, FILE, NEW, PEN)
    armhole, neck = [(230, 200), (180, 260, "smooth"), (190, 390)], [(80, 430), (55, 375, "smooth")]
    draft(desktop, [(0, 0), (240, 0), *armhole, *neck, (0, 355)])
    cap = [(640, 225), (585, 255, "smooth"), (530, 335, "smooth"), (470, 360)]
    desktop.click((450, 45))  # Type the next path.
    draft(desktop, [(470, 60), (600, 60), *cap])
    desktop.press("f")
    fold = [(740, 254), (830, 254)]
    click(desktop, SHAPE, (564, 380), (906, 181), *fold, (254, 400), *fold)
    desktop.press("f")
    click(desktop, (640, 299), (830, 143), (450, 290))  # The cap, Link…, the armhole.
    desktop.enter("10")
    click(desktop, MARK, (452, 305))
    put(desktop, (975, 96), 70)
    click(desktop, (652, 321), (975, 169), (456, 319), TEXT)  # The cap, Match, the first notch.
    for spot, name in [((425, 365), "Front"), ((620, 375), "Sleeve")]:
        desktop.click(spot)
        desktop.enter(name)
    click(desktop, SELECT, (482, 400), PATTERN, ADD_GRAIN, SHAPE)
    desktop.drag([(288, 290), (290, 291), (292, 292)])  # The armhole of the other half.
    click(desktop, (500, 540), PATH, ADD_OFFSET)
    desktop.enter("15")
    desktop.click((500, 540))
    picture(desktop, "draft")
    click(desktop, FILE, PRINT)
    file = write(desktop, "draft.pdf")

    words = run("pdftotext", file, "-")
    assert all(word in words for word in ["Front", "Sleeve", "Grain", "Place on fold", "D2"])
    seams = {}
    for sheet in sheets(file):
        shapes = (
            s for s in svgelements.SVG.parse(str(sheet)).elements() if type(s) is svgelements.Path
        )
        lines = [abs(shape) for shape in shapes if shape.stroke.value is not None]
        ends = [[complex(p.x, -p.y) * 25.4 / 96 for p in (s[0].end, s[-1].end)] for s in lines]
        notches = [Point(a.real, a.imag) for a, b in ends if abs(abs(b - a) - 15) < 0.01]
        for outline, pieces in outlines(sheet):
            for notch, side in itertools.product(notches, sides(pieces)):
                if outline.area > 20_000 and side.distance(notch) < 0.02:
                    seams[outline.area > 60_000] = (side.project(notch), side.length)
    assert [seams[True][0], seams[False][0]] == pytest.approx([70, 70], abs=0.03)
    assert seams[False][1] == pytest.approx(seams[True][1] + 10, abs=0.03)


def test_a_sleeve_follows_its_armhole_and_is_printed_with_an_allowance(desktop):
    source = ROOT / "scripts/drawings/blouse.svg"
    open_file(desktop, source)
    click(desktop, (601, 280), (830, 143), (404, 280))  # The cap, Link…, the armhole.
    desktop.enter("10")
    desktop.drag([(409, 322), (404, 326), (400, 330)])
    click(desktop, (500, 520), PATH, ADD_OFFSET)
    desktop.enter("15")
    picture(desktop, "pattern")
    click(desktop, FILE, PRINT)
    file = write(desktop, "blouse.pdf")
    assert desktop.clicks == 12

    pages = [list(outlines(sheet)) for sheet in sheets(file)]
    # A sheet holds all of each outline that reaches into it. One in the middle has the four.
    large = max(([each for each in page if each[0].area > 20_000] for page in pages), key=len)
    sleeve, cut_sleeve, front, cut_front = sorted(large, key=lambda each: each[0].area)
    for (seam, pieces), (cut, _) in [(sleeve, cut_sleeve), (front, cut_front)]:
        # A mitre would magnify the rounding of the sampled tangents, so the corners are seen apart.
        corners = shapely.MultiPoint([side.coords[0] for side in sides(pieces)]).buffer(16)
        parallel = seam.buffer(15, 64).exterior
        assert all(
            cut.exterior.distance(Point(p)) < 0.03
            for p in parallel.coords
            if not corners.contains(Point(p))
        )
        assert cut.area == pytest.approx(
            seam.buffer(15, join_style="mitre").area, abs=0.03 * seam.length
        )
        assert cut.area > seam.buffer(15, 64).area + 100

    old_front, old_sleeve = (sides(pieces) for pieces in pieces_of(source, 25.4 / 96))
    new_front, new_sleeve = sides(front[1]), sides(sleeve[1])
    assert new_sleeve[0].length == pytest.approx(new_front[2].length + 10, abs=0.03)
    assert 10 < new_front[2].length - old_front[2].length < 25
    for old, new, changed in [(old_front, new_front, 2), (old_sleeve, new_sleeve, 0)]:
        others = [[s.length for i, s in enumerate(each) if i != changed] for each in (old, new)]
        assert others[1] == pytest.approx(others[0], abs=0.02)


HOLES = [((20, 20), 5), ((140, 20), 5), ((80, 45), 16)]


def plate(file):
    """Loose lines and arcs, and an upper edge that was digitised with an error of 0.1 mm."""
    noise = random.Random(3)
    edge = [(160 - 4 * i, 70 + 18 * math.sin(math.pi * i / 40)) for i in range(41)]
    edge[1:-1] = [(x, y + noise.uniform(-0.1, 0.1)) for x, y in edge[1:-1]]
    drawing = ezdxf.new(units=ezdxf.units.MM)
    space = drawing.modelspace()
    space.add_lwpolyline(edge)
    for ends in [((0, 70), (0, 10)), ((10, 0), (150, 0)), ((160, 10), (160, 70))]:
        space.add_line(*ends)
    space.add_arc((10, 10), 10, 180, 270)
    space.add_arc((150, 10), 10, 270, 360)
    for hole in HOLES:
        space.add_circle(*hole)
    drawing.saveas(file)
    lower = shapely.box(10, 10, 150, 100).buffer(10, 256) & shapely.box(0, 0, 160, 70)
    return lower | Polygon(edge)


def cuts(file):
    """The points of each cut, as LinuxCNC's interpreter understands the program."""
    found, commands = [], run("rs274", "-g", file)
    assert "SET_SPINDLE_SPEED(0, 800.0000)" in commands
    for name, numbers in re.findall(
        r"(STRAIGHT_TRAVERSE|STRAIGHT_FEED|ARC_FEED)\((.*)\)", commands
    ):
        x, y, *rest = map(float, numbers.split(","))
        if name == "STRAIGHT_TRAVERSE":
            found.append([])
        elif name == "ARC_FEED":
            centre, sense, start = complex(*rest[:2]), rest[2], found[-1][-1]
            sweep = sense * (
                sense * cmath.phase((complex(x, y) - centre) / (start - centre)) % math.tau
            )
            found[-1] += [
                centre + (start - centre) * cmath.rect(1, sweep * i / 99) for i in range(1, 99)
            ]
        found[-1].append(complex(x, y))
    return [cut for cut in found if len(cut) > 1]


def test_an_edge_of_a_plate_is_faired_and_cut_by_a_laser_and_by_a_router(desktop):
    drawn = plate(desktop.home / "plate.dxf")
    open_file(desktop, desktop.home / "plate.dxf")
    click(desktop, (465, 255), (970, 207))  # The edge, and the field of Fair.
    desktop.enter("0.2")
    picture(desktop, "plate")
    click(desktop, FILE, CUTTING, (215, 164), (280, 229), (272, 283))  # GRBL laser, Cut, Kerf.
    desktop.enter("0.3")
    desktop.click((465, 310))  # Power.
    desktop.enter("800")
    file = write(desktop, "plate.ngc")
    assert desktop.clicks == 11

    *holes, outline = cuts(file)
    assert len(holes) == 3
    for centre, radius in HOLES:
        error = min(
            max(abs(abs(p - complex(*centre)) - radius + 0.15) for p in cut) for cut in holes
        )
        assert error < 0.011
    wanted = drawn.buffer(0.15, 64).exterior
    points = LineString(pairs(outline)).segmentize(1).coords
    assert max(wanted.distance(Point(p)) for p in points if p[1] < 69) < 0.011
    assert 0.1 < max(wanted.distance(Point(p)) for p in points) < 0.211
    # The digitised edge turns to and fro by up to 0.1 rad at a point. The faired one is an arch.
    line = LineString(pairs(outline))
    spaced = [line.interpolate(s) for s in range(0, int(line.length), 4)]
    spaced = [complex(p.x, p.y) for p in spaced]
    triples = zip(spaced, spaced[1:], spaced[2:], strict=False)
    turns = [cmath.phase((c - b) / (b - a)) for a, b, c in triples if min(a.imag, c.imag) > 74]
    assert len(turns) > 25 and max(turns) * min(turns) > 0 and max(map(abs, turns)) < 0.035

    click(desktop, FILE, CUTTING, (380, 164))  # LinuxCNC.
    # Kerf, Depth, Step-down and Tabs. A depth adds rows, so the last two lie lower.
    fields = [(272, 283), (272, 337), (465, 364), (272, 445)]
    for field, text in zip(fields, ["6", "8", "3", "4"], strict=True):
        desktop.click(field)
        desktop.enter(text)
    commands = run("rs274", "-g", write(desktop, "routed.ngc"))
    assert desktop.clicks == 19
    feeds = re.findall(r"STRAIGHT_FEED\(([-\d.]+), ([-\d.]+), ([-\d.]+)", commands)
    heights = [height for height, _ in itertools.groupby(float(z) for _, _, z in feeds)]
    assert set(heights) == {-2.6667, -5.3333, -6, -8} and heights.count(-6) == 4
    part = drawn - shapely.union_all([Point(centre).buffer(r, 64) for centre, r in HOLES])
    assert all(2.78 < part.distance(Point(float(x), float(y))) < 3.22 for x, y, _ in feeds)


def test_the_guitar_is_played_and_its_preview_follows(desktop):
    desktop.open_example("guitar-body")
    click(desktop, FILE, CUTTING, (150, 310))  # The settings of Body.
    whole = desktop.rest()
    desktop.drag([(904, 411), (850, 411), (680, 411)])
    assert differing_pixels(desktop.rest().crop(PREVIEW), whole.crop(PREVIEW)) > 200
    desktop.drag([(680, 411), (850, 411), (950, 411)])
    assert differing_pixels(desktop.rest().crop(PREVIEW), whole.crop(PREVIEW)) == 0
    picture(desktop, "router")


def read_table(file):
    with file.open() as table:
        return list(csv.DictReader(table))


def test_a_cable_is_drawn_past_two_obstacles_and_written_as_points(desktop):
    click(desktop, FILE, NEW)
    desktop.move((260, 420))
    desktop.xdotool("click", "--repeat", 4, "--delay", 100, 5)
    desktop.click(CIRCLE)
    desktop.drag([(400, 330), (420, 330), (440, 330)])
    desktop.click(RECTANGLE)
    desktop.drag([(510, 330), (540, 380), (590, 410)])
    click(desktop, PEN, (255, 400), (400, 374), (520, 322), (690, 340))
    desktop.press("Return")
    click(desktop, (778, 123), (765, 228))  # Add a Rule…, Length.
    desktop.enter("600")
    desktop.click((900, 228))  # Radius.
    desktop.enter("40")
    click(desktop, (975, 228), (360, 330), (550, 410))  # Clearance, and the obstacles.
    desktop.enter("10")
    picture(desktop, "cable")
    click(desktop, FILE, EXPORT, CSV, (119, 164))  # The length between points.
    desktop.enter("10")
    desktop.click((119, 240))  # Only the selected paths.
    rows = read_table(write(desktop, "cable.csv"))
    assert desktop.clicks == 23

    assert [float(row["s"]) for row in rows] == pytest.approx(list(range(0, 601, 10)))
    points = [complex(float(row["x"]), float(row["y"])) for row in rows]
    # Chords of arcs of 10 mm, with a radius of at least 40.
    steps = [b - a for a, b in itertools.pairwise(points)]
    assert all(80 * math.sin(10 / 80) <= abs(step) <= 10 + 1e-9 for step in steps)
    assert all(abs(cmath.phase(b / a)) <= 10 / 40 + 1e-6 for a, b in itertools.pairwise(steps))

    click(desktop, FILE, EXPORT)
    everything = read_table(write(desktop, "all.csv"))
    gaps = []
    for _, path in itertools.islice(itertools.groupby(everything, lambda row: row["path"]), 2):
        corners = [(float(row["x"]), float(row["y"])) for row in path]
        gaps.append(shapely.MultiPoint(corners).distance(shapely.MultiPoint(pairs(points))))
        assert not Polygon(corners).intersects(LineString(pairs(points)))
    # It was drawn nearer to the circle than this, and now rests at its clearance.
    assert 9.99 < min(gaps) < 12


def naca_2412(x, side, thickness):
    """A point of the section with a chord of 1 and a sharp tail. The upper side is 1."""
    terms = [0.2969 * x**0.5, -0.126 * x, -0.3516 * x**2, 0.2843 * x**3, -0.1036 * x**4]
    camber = 0.02 / (0.4 if x < 0.4 else 0.6) ** 2
    line = complex(x, 0.02 - camber * (x - 0.4) ** 2)
    return line + side * 5 * thickness * sum(terms) * cmath.rect(
        1, math.pi / 2 + math.atan(camber * (0.8 - 2 * x))
    )


def section(count, thickness=0.12):
    stations = [(1 - math.cos(math.pi * i / count)) / 2 for i in range(count + 1)]
    sides = [(x, 1) for x in stations[::-1]] + [(x, -1) for x in stations[1:]]
    return [naca_2412(x, side, thickness) for x, side in sides]


@pytest.mark.parametrize("desktop", ["light"], indirect=True)
def test_one_drag_reaches_every_size_of_a_factory_pattern(desktop):
    source = ROOT / "crates/hodo-doc/tests/cases/graded-tee.dxf"
    open_file(desktop, source)
    # Nest all sizes, the cap, Link…, and both armholes.
    click(desktop, (55, 113), (585, 395), (830, 143), (323, 300), (459, 300))
    desktop.enter("6 mm")
    desktop.drag([(323, 305), (320, 305), (317, 306), (318, 306)])
    picture(desktop, "graded")
    click(desktop, PATTERN, SEAM_TABLE, (676, 473))
    table = desktop.home / "seams.csv"
    desktop.enter_path(table)
    wait_for(table.exists, "the table")
    click(desktop, FILE, EXPORT, DXF)
    file = write(desktop, "tee.dxf")

    [ease] = (
        row for row in csv.DictReader(table.read_text().splitlines()) if row["measure"] == "ease"
    )
    old, new = (ezdxf.readfile(each).blocks for each in (source, file))

    def seam(blocks, name, index):
        line = blocks[name].query("POLYLINE")[index]
        return LineString([(25.4 * p.x, 25.4 * p.y) for p in line.points()])

    for size in ["S", "M", "L", "XL"]:
        front, back = (seam(new, f"{piece}_{size}", 2) for piece in ["FRONT", "BACK"])
        assert 8 < front.hausdorff_distance(seam(old, f"FRONT_{size}", 2)) < 20
        assert 25.4 * float(ease[size]) == pytest.approx(6, abs=1e-6)
        cap = seam(new, f"SLEEVE_{size}", 0)
        assert cap.length - front.length - back.length == pytest.approx(6, abs=0.3)


@pytest.mark.parametrize("desktop", ["light"], indirect=True)
def test_a_racing_line_is_found_between_the_edges_and_dragged(desktop):
    source = ROOT / "scripts/drawings/circuit.csv"
    open_file(desktop, source)
    # Close the notes. Then the centre line, Rules, Clearance, and both edges.
    click(desktop, (697, 76), (95, 329), (906, 181), (966, 227), (95, 352), (95, 375))
    desktop.enter("1")
    click(desktop, (836, 181), (966, 252), (765, 181))  # Fair, No limit, Push.
    desktop.drag([(470, 366), (470, 362), (470, 358)])
    picture(desktop, "track")
    click(desktop, FILE, EXPORT, CSV)
    rows = read_table(write(desktop, "line.csv"))
    assert desktop.clicks == 16

    given = [list(map(float, row.split(","))) for row in source.read_text().splitlines()[1:]]
    centre = shapely.LinearRing([(x, y) for x, y, *_ in given])
    line = [
        complex(float(row["x"]), float(row["y"])) / 1000
        for row in rows
        if row["path"] == "Centre line"
    ]
    # The track is 6.2 to 7.8 m wide on each side, and chords of its centre line cut it by 0.5 m.
    assert 6 < max(centre.distance(Point(p)) for p in pairs(line)) < 7.3
    assert max(p.imag for p in line if 300 < p.real < 340 and p.imag < 50) > 5
    bends = [abs(float(row["curvature"])) for row in rows if row["path"] == "Centre line"]
    assert 1 / max(bends) > 45_000


def test_an_airfoil_gets_a_thickness_and_a_push_and_goes_back_to_xfoil(desktop):
    source = desktop.home / "naca2412.dat"
    source.write_text("NACA 2412\n" + "".join(f"{x:.6f} {y:.6f}\n" for x, y in pairs(section(30))))
    open_file(desktop, source)
    desktop.click((270, 156))  # Set the chord…
    desktop.enter("200")
    desktop.click((265, 565))  # Thickness.
    desktop.enter("10")
    click(desktop, (648, 519), (400, 176), (741, 343))  # 5×, the upper side, and a limit.
    desktop.enter("1")
    desktop.drag([(741, 228), (800, 228), (950, 228)])  # r
    desktop.drag([(938, 273), (930, 273), (920, 273)])  # φ
    picture(desktop, "airfoil")
    click(desktop, FILE, EXPORT)
    title, *rows = write(desktop, "wing.dat").read_text().splitlines()
    assert desktop.clicks == 12

    points = [200 * complex(*map(float, row.split())) for row in rows]
    assert title == "NACA 2412" and points[0] == points[-1] and abs(points[0] - 200) < 0.03
    wanted = Polygon(pairs(200 * point for point in section(400, 0.1)))
    upper, lower = ([Point(p) for p in pairs(side)] for side in [points[:120], points[120:]])
    assert max(wanted.exterior.distance(p) for p in lower) < 0.1
    furthest = max(upper, key=wanted.exterior.distance)
    assert 0.8 < wanted.exterior.distance(furthest) <= 1.05 and not wanted.contains(furthest)
