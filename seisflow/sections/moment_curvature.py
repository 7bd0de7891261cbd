"""Monotonic moment-curvature analysis with the laws of TBDY-2018 Annex 5A, without tension in the concrete."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from seisflow.errors import AnalysisError
from seisflow.sections.fibres import concrete_fibres
from seisflow.sections.geometry import Section
from seisflow.sections.materials import CRUSHING_STRAIN, PEAK_STRAIN, Concrete, Steel
from seisflow.units import MPA, Array

_STRIPS = 100
_CURVATURES = np.geomspace(5e-5, 0.15, 90)  # times the depth
_BISECTIONS, _CHORDS = 10, 3
_NOMINAL_STEEL_STRAIN = 0.01  # with the crushing strain, gives the effective yield moment (5.3.1.5)


@dataclass(frozen=True)
class MomentCurvature:
    """The curve runs until the core crushes or a bar breaks. Curvatures in 1/m, moments in kN·m."""

    curvature: Array
    moment: Array
    concrete_strain: Array  # at the compressed face
    steel_strain: Array  # of the most stretched bar
    first_yield_curvature: float  # the outer bar yields, or the concrete reaches its peak strain
    yield_curvature: float  # of the bilinear curve through first yield
    yield_moment: float

    @property
    def peak_moment(self) -> float:
        return float(self.moment.max())


@lru_cache(maxsize=512)
def moment_curvature(section: Section, axial: float) -> MomentCurvature:
    """The section's curve under a constant axial force (kN, compression positive)."""
    outer_bar = min(section.layers, key=lambda layer: layer.position)
    curvature = _CURVATURES / section.depth
    centre, found = _centre_strains(section, axial)
    force, moment = _resultants(section, centre)
    concrete, steel = centre + curvature * section.end, -(centre + curvature * outer_bar.position)
    balanced = found & (np.abs(force - axial) < 1e-3 * section.fc * MPA * section.area)
    whole = np.logical_and.accumulate(balanced & (steel <= outer_bar.steel.ultimate_strain))
    if whole.sum() < 3:
        raise AnalysisError(f"The section cannot carry an axial force of {axial:.0f} kN.")
    curvature, moment, concrete, steel = (
        np.append(0.0, v[whole]) for v in (curvature, moment, concrete, steel)
    )

    def reached(concrete_limit: float, steel_limit: float) -> tuple[float, float]:
        usage = np.maximum.accumulate(np.maximum(concrete / concrete_limit, steel / steel_limit))
        return float(np.interp(1, usage, curvature)), float(np.interp(1, usage, moment))

    first_curvature, first_moment = reached(PEAK_STRAIN, outer_bar.steel.yield_strain)
    nominal = max(reached(CRUSHING_STRAIN, _NOMINAL_STEEL_STRAIN)[1], first_moment)
    return MomentCurvature(
        curvature, moment, concrete, steel, first_curvature, first_curvature * nominal / first_moment, nominal
    )


def _centre_strains(section: Section, axial: float) -> tuple[Array, NDArray[np.bool_]]:
    """For each curvature, the strain that balances the axial force, and whether there is one.

    Softening gives several roots. The first is bracketed by a march up from pure tension.
    """
    strains, forces = _march(section)
    gaps, each = forces - axial, np.arange(len(_CURVATURES))
    found = gaps[1:].max(axis=0) >= 0
    above = (gaps[1:] >= 0).argmax(axis=0) + 1
    ends = np.array([[table[row, each] for table in (strains, gaps)] for row in (above - 1, above)])
    for round_ in range(_BISECTIONS + _CHORDS):
        trial = ends[:, 0].mean(axis=0) if round_ < _BISECTIONS else _chord_root(ends)
        gap = _resultants(section, trial)[0] - axial
        ends[(gap >= 0).astype(int), :, each] = np.column_stack([trial, gap])
    return _chord_root(ends), found


def _chord_root(ends: Array) -> Array:
    (low, short), (high, over) = ends
    root: Array = low + (high - low) * np.clip(-short / np.maximum(over - short, 1e-12), 0, 1)
    return root


@lru_cache(maxsize=16)
def _march(section: Section) -> tuple[Array, Array]:
    """[trial, curvature]: rising strains at the centre, up to the core's crushing, and their axial forces."""
    core = max(section.confined, key=lambda strip: strip.end, default=None)
    face, edge = section.end / section.depth, (core or section).end / section.depth
    crushing = Concrete(section.fc, core.confinement if core else None).ultimate_strain
    faces = np.geomspace(2e-4, 2 * crushing + 0.01, 16)[:, None]
    strains = np.vstack(
        [-_CURVATURES * face - 0.01, np.minimum(faces - _CURVATURES * face, crushing - _CURVATURES * edge)]
    )
    return strains, np.array([_resultants(section, centre)[0] for centre in strains])


def _resultants(section: Section, centre: Array) -> tuple[Array, Array]:
    force, moment = np.zeros_like(centre), np.zeros_like(centre)
    for law, positions, areas in _fibre_groups(section):
        stress = law(centre[:, None] + _CURVATURES[:, None] * (positions / section.depth))
        force += stress @ areas
        moment += stress @ (areas * positions)
    return MPA * force, MPA * moment


@lru_cache(maxsize=16)
def _fibre_groups(section: Section) -> list[tuple[Callable[[Array], Array], Array, Array]]:
    fibres: dict[Concrete | Steel, list[tuple[float, float]]] = {}
    for fibre in concrete_fibres(section, _STRIPS):
        fibres.setdefault(fibre.concrete, []).append((fibre.position, fibre.area))
    for layer in section.layers:
        fibres.setdefault(layer.steel, []).append((layer.position, layer.area))
    return [(law.stress, np.array(rows)[:, 0], np.array(rows)[:, 1]) for law, rows in fibres.items()]
