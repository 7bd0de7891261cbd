"""Cuts a section into few fibres that still give its stiffness and strength."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from seisflow.sections.geometry import BarLayer, Section
from seisflow.sections.materials import Concrete, Steel

_GAUSS = 1 / math.sqrt(3)


@dataclass(frozen=True)
class ConcreteFibre:
    position: float
    area: float
    concrete: Concrete


def concrete_fibres(section: Section, count: int) -> list[ConcreteFibre]:
    """About `count` fibres over the depth, closer at the faces, where the compression zone lies.

    They stand in pairs at the Gauss points of strips, so the area is exact, and the inertia all but exact, with any
    count. The cover is little concrete, and gets a few more fibres of its own.
    """
    strips = max(count // 2, 2)
    middle, half = (section.start + section.end) / 2, section.depth / 2
    edges = (middle + half * np.sin(np.linspace(-np.pi / 2, np.pi / 2, strips + 1))).tolist()
    plain, fibres = Concrete(section.fc), []
    for strip in section.strips:
        start, end, cuts = strip.start, strip.end, _cut(edges, strip.start, strip.end)
        if strip.confinement:
            fibres += _pairs(cuts, strip.core_width, Concrete(section.fc, strip.confinement))
            beside = np.linspace(start, end, math.ceil((len(cuts) - 1) / 3) + 1).tolist()
            fibres += _pairs(beside, strip.width - strip.core_width, plain)
        elif end - start < 0.5 * section.depth / count and (end - start) * strip.width < section.area / count:
            fibres.append(ConcreteFibre((start + end) / 2, strip.width * (end - start), plain))
        else:
            fibres += _pairs(cuts, strip.width, plain)
    return fibres


def _cut(edges: list[float], start: float, end: float) -> list[float]:
    """The strip edges between two points, without those that would leave a sliver."""
    margin = 0.4 * (edges[1] - edges[0])
    return [start, *(edge for edge in edges if start + margin < edge < end - margin), end]


def _pairs(edges: list[float], width: float, concrete: Concrete) -> list[ConcreteFibre]:
    return [
        ConcreteFibre((low + high) / 2 + side * _GAUSS * (high - low) / 2, width * (high - low) / 2, concrete)
        for low, high in pairwise(edges)
        for side in (-1, 1)
    ]


def steel_fibres(section: Section, count: int) -> list[BarLayer]:
    """The bar layers, merged where several of one steel fall into one of `count` equal strips."""
    strips: dict[tuple[int, Steel], list[BarLayer]] = {}
    for layer in section.layers:
        strip = math.ceil(abs(layer.position) / section.depth * count - 1e-9) * (
            1 if layer.position > 0 else -1
        )
        strips.setdefault((strip, layer.steel), []).append(layer)
    merged = []
    for (_, steel), layers in strips.items():
        area = sum(layer.area for layer in layers)
        merged.append(BarLayer(sum(layer.area * layer.position for layer in layers) / area, area, steel))
    return merged
