"""Sections and their cyclic materials as OpenSees commands."""

import numpy as np

from seisflow.codes import ts500
from seisflow.engine.program import Writer
from seisflow.sections.fibres import concrete_fibres, steel_fibres
from seisflow.sections.geometry import BarLayer, Section
from seisflow.sections.materials import Concrete, Steel
from seisflow.units import MPA

_RESIDUAL = 0.2  # of the peak stress, after crushing
_UNLOADING = 0.1  # slope at the end of the falling branch, over the initial slope
# Between cracks the bars keep the concrete in tension over a length that has nothing to do with the mesh, so this
# slope is not regularised. A brittle drop would also set off spikes of shear.
TENSION_SOFTENING = 0.05
_TRANSITION = (20.0, 0.925, 0.15)  # Menegotto-Pinto R0, cR1, cR2


def modulus(section: Section) -> float:
    return ts500.concrete_modulus(section.fc) * MPA


def fibre_section(
    writer: Writer, section: Section, copies: int, fibres: int, stretch: float, tension: bool
) -> int:
    """`stretch` lengthens the falling branch of the concrete: hinge length over the length that softens."""
    concrete = concrete_fibres(section, fibres)
    laws = {
        law: _concrete(writer, law, stretch, tension) for law in dict.fromkeys(f.concrete for f in concrete)
    }
    rows = [(fibre.position, fibre.area * copies, laws[fibre.concrete]) for fibre in concrete]
    rows += [(bar.position, bar.area * copies, _steel(writer, bar.steel)) for bar in _bars(section, fibres)]
    return writer.fibre_section(tuple(rows))


def initial_rigidities(section: Section, copies: int, fibres: int) -> tuple[float, float] | None:
    """EA and EI of `fibre_section` before any load. None if it is not symmetric, so that the two are coupled."""
    concrete = concrete_fibres(section, fibres)
    rows = [(each.position, each.area, ts500.concrete_modulus(each.concrete.fco)) for each in concrete]
    rows += [(bar.position, bar.area, ts500.STEEL_MODULUS) for bar in _bars(section, fibres)]
    positions, areas, moduli = np.array(rows).T
    offsets = positions - np.average(positions, weights=areas)  # OpenSees measures from the centre of area
    axial, coupling, bending = (float(areas * moduli @ offsets**power) * copies * MPA for power in range(3))
    return (axial, bending) if abs(coupling) < 1e-9 * axial * section.depth else None


def _bars(section: Section, fibres: int) -> list[BarLayer]:
    return steel_fibres(section, max(fibres // 2, 4))


def elastic_section(
    writer: Writer, section: Section, copies: int, flexural: float, axial: float = 1.0
) -> int:
    area, inertia = section.area * copies * axial, section.inertia * copies * flexural
    return writer.shared("section", "Elastic", modulus(section), area, inertia)


def bilinear_section(
    writer: Writer, section: Section, copies: int, flexural: float, yield_moment: float, hardening: float
) -> int:
    stiffness = modulus(section) * copies
    axial = writer.shared("uniaxialMaterial", "Elastic", stiffness * section.area)
    bending = writer.shared(
        "uniaxialMaterial",
        "Steel01",
        float(yield_moment * copies),
        stiffness * section.inertia * flexural,
        hardening,
    )
    return writer.shared("section", "Aggregator", axial, "P", bending, "Mz")


def _concrete(writer: Writer, concrete: Concrete, stretch: float, tension: bool) -> int:
    """A parabola to Mander's strength, then a line that falls as his curve does up to its ultimate strain."""
    initial, strength = ts500.concrete_modulus(concrete.fco), concrete.strength
    # Concrete02 takes its modulus from the peak strain, so that strain is set to give the modulus of TS 500.
    peak = 2 * strength / initial
    last = float(concrete.stress(np.array([concrete.ultimate_strain]))[0])
    fall = max(concrete.ultimate_strain - concrete.peak_strain, 0.002) / max(1 - last / strength, 0.02)
    # The lower bound keeps very long elements from snapping back.
    crushed = peak + max((1 - _RESIDUAL) * fall * stretch, 0.5 * peak)
    envelope = (-strength * MPA, -peak, -_RESIDUAL * strength * MPA, -crushed)
    if not tension:
        return writer.shared("uniaxialMaterial", "Concrete01", *envelope)
    cracking = (ts500.tensile_strength(concrete.fco) * MPA, TENSION_SOFTENING * initial * MPA)
    return writer.shared("uniaxialMaterial", "Concrete02", *envelope, _UNLOADING, *cracking)


def _steel(writer: Writer, steel: Steel) -> int:
    """Steel02 hardens without end, so its slope is the one that reaches fu no sooner than the bar breaks."""
    slope = (steel.fu - steel.fy) / (steel.ultimate_strain - steel.yield_strain)
    stiffness = ts500.STEEL_MODULUS
    return writer.shared(
        "uniaxialMaterial", "Steel02", steel.fy * MPA, stiffness * MPA, slope / stiffness, *_TRANSITION
    )
