"""What ezdxf finds in the model of a DXF file: its curves as polylines, and its text."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import recover
from ezdxf.filemanagement import readfile
from ezdxf.math import Matrix44

from geometry import Parameters, Points, flatten

# The length of each unit in Hodo's document, by its code. Inches stay inches.
UNITS = {0: 1.0, 1: 1.0, 2: 304.8, 4: 1.0, 5: 10.0, 6: 1000.0}
FRAME_VERTEX = 16

Entity = Any

# It reports each thing that it repairs in a public drawing.
logging.getLogger("ezdxf").setLevel(logging.CRITICAL)


def open_drawing(file: Path) -> Entity:
    is_binary = file.read_bytes().startswith(b"AutoCAD Binary")
    return readfile(file) if is_binary else recover.readfile(file)[0]


def _placed(
    entities: Iterable[Entity], m: Matrix44, layer: str
) -> Iterator[tuple[Entity, Matrix44, str]]:
    """Each entity with its map and layer. Points are mapped, since entities cannot be sheared."""
    for entity in entities:
        own = layer if entity.dxf.layer == "0" else entity.dxf.layer
        if entity.dxf.get("invisible", 0):
            continue
        if entity.dxftype() != "INSERT":
            yield entity, m, own
        elif entity.block() is not None:
            entity.dxf.zscale = entity.dxf.zscale or 1.0
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _placed(entity.block(), copy.matrix44() * m, own)
            yield from _placed(entity.attribs, m, own)


def _curves(entity: Entity) -> Iterator[Any]:
    """Functions from values of t in [0, 1] to points in the entity's block."""
    kind = entity.dxftype()
    if kind == "LINE":
        yield lambda ts: [entity.dxf.start.lerp(entity.dxf.end, t) for t in ts]
    elif kind in ("ARC", "CIRCLE"):
        start, end = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else (0, 360)
        sweep = (end - start) % 360 or (360 if end != start else 0)
        yield lambda ts: entity.vertices(start + sweep * ts)
    elif kind == "ELLIPSE":
        ellipse = entity.construction_tool()
        yield lambda ts: ellipse.vertices(ellipse.start_param + ellipse.param_span * ts)
    elif kind == "SPLINE":
        spline = entity.construction_tool()
        knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
        for a, b in zip(knots[:-1], knots[1:], strict=True):
            yield lambda ts, a=a, b=b: spline.points(a + (b - a) * ts)
    elif kind == "LWPOLYLINE" or (kind == "POLYLINE" and not entity.dxf.flags & (16 | 64)):
        if kind == "POLYLINE":
            entity.vertices[:] = [v for v in entity.vertices if not v.dxf.flags & FRAME_VERTEX]
        for part in entity.virtual_entities():
            yield from _curves(part)


def _seen_from_above(curve: Any, m: Matrix44, ts: Parameters) -> Points:  # noqa: ANN401
    return np.array([complex(p.x, p.y) for p in m.transform_vertices(curve(ts))])


def _model(drawing: Entity) -> Iterator[tuple[Entity, Matrix44, str]]:
    return _placed(drawing.modelspace(), Matrix44.scale(UNITS[drawing.units]), "0")


def curves_by_layer(drawing: Entity) -> dict[str, list[Points]]:
    """In the unit of Hodo's document, by the layer's name in lower case."""
    layers = defaultdict(list)
    for entity, m, layer in _model(drawing):
        for curve in _curves(entity):
            points = flatten(partial(_seen_from_above, curve, m))
            if np.any(points != points[0]):
                layers[layer.lower()].append(points)
    return dict(layers)


def words(drawing: Entity) -> list[str]:
    """Those of all its text that can be seen, sorted."""
    kinds = ("TEXT", "MTEXT", "ATTRIB")
    texts = [entity for entity, _, _ in _model(drawing) if entity.dxftype() in kinds]
    shown = [text for text in texts if not getattr(text, "is_invisible", False)]
    return sorted(word for text in shown for word in text.plain_text().split())
