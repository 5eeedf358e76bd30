"""A drawing that Inkscape wrote goes through the real window, and svgelements reads it back."""

import itertools
import subprocess

import pytest
import svgelements

from desktop import ROOT, Desktop, wait_for

MILLIMETRE = 96 / 25.4
# In a window of 1280 × 800.
STRAP, HAS_LIMIT, LIMIT = (791, 561), (996, 343), (1235, 343)
AMOUNT = [(1000, 228), (1100, 228), (1250, 228)]
DIRECTION = [(1128, 273), (1160, 273), (1195, 273)]


def saved_by_inkscape(source, file):
    """Moving everything there and back makes it write its own, relative, path data."""
    edit = "select-all:all;transform-translate:1,1;transform-translate:-1,-1"
    actions = f"--actions={edit};export-filename:{file};export-do"
    subprocess.run(["inkscape", source, actions], capture_output=True, check=True)
    assert file.read_text().count(' d="m') > 1
    return file


def read(file):
    """The page, the shapes by their ids, and the texts, in millimetres."""
    drawing = svgelements.SVG.parse(str(file))
    shapes = {e.id: e for e in drawing.elements() if isinstance(e, svgelements.Shape)}
    texts = [e.text for e in drawing.elements() if isinstance(e, svgelements.Text)]
    return (drawing.width / MILLIMETRE, drawing.height / MILLIMETRE), shapes, texts


def points(shape, steps):
    pieces = [p for p in abs(svgelements.Path(shape)) if not isinstance(p, svgelements.Move)]
    found = [piece.point(i / steps) for piece in pieces for i in range(steps + 1)]
    return [complex(point.x, point.y) / MILLIMETRE for point in found]


def distance(shape, other):
    """How far a point of one can be from the other."""
    chords = points(other, 200)
    chords = [(a, b) for a, b in itertools.pairwise(chords) if a != b]

    def away(point, a, b):
        return abs(a + (b - a) * min(1, max(0, ((point - a) / (b - a)).real)) - point)

    return max(min(away(point, *chord) for chord in chords) for point in points(shape, 10))


def paint(shape):
    usual = {"fill-rule": "nonzero", "stroke-linecap": "butt"}
    dashes = shape.values.get("stroke-dasharray", "").replace(",", " ").split()
    values = [shape.values.get(name, default) for name, default in usual.items()]
    return [shape.fill, shape.stroke, round(shape.stroke_width, 5), *values, *map(float, dashes)]


def test_one_curve_is_reshaped_and_all_else_goes_back_as_it_came():
    with Desktop() as desktop:
        file = saved_by_inkscape(ROOT / "scripts/drawings/pattern.svg", desktop.home / "in.svg")
        desktop.start(str(file), PATH="/nonexistent")
        desktop.click(STRAP)
        desktop.click(HAS_LIMIT)
        desktop.click(LIMIT)
        desktop.type("8")
        desktop.press("Return")
        desktop.drag(AMOUNT)
        desktop.drag(DIRECTION)
        desktop.press("ctrl+e", "Return")
        out = desktop.home / "out.svg"
        desktop.enter_path(out)
        wait_for(out.exists, "the export")
        (page, before, texts), (new_page, after, new_texts) = read(file), read(out)
        written = out.read_text()

    assert new_page == pytest.approx(page) and new_texts == texts
    assert list(after) == list(before) and len(before) == 6
    for name, old in before.items():
        assert paint(after[name]) == paint(old), name
        moved = max(distance(after[name], old), distance(old, after[name]))
        assert 7 < moved <= 8.01 if name == "strap" else moved < 0.001, name
    for layer in ['"Sketch" style="display:none"', '"Cut">', '"Marks" sodipodi:insensitive="true"']:
        assert f"inkscape:label={layer}" in written
