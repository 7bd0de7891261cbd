"""Faults of the engine's cyclic laws, on the commands that a wall's section is given."""

from dataclasses import replace

import pytest

from seisflow.engine import opensees
from seisflow.engine.program import Writer, execute
from seisflow.engine.section_commands import fibre_section
from seisflow.sections.geometry import Strip


def stresses(section, strains, kind, stretch=1.0, use="wall", steel="steel02"):
    """In MPa, of the section's first material of a kind."""
    writer, ops = Writer([]), opensees.load()
    fibre_section(writer, section, 1.0, 12, stretch, use, steel)
    material = next(c for c in writer.commands if c[0] == "uniaxialMaterial" and c[1].startswith(kind))
    ops.wipe()
    execute(ops, [material, ["testUniaxialMaterial", material[2]]])
    found = []
    for strain in strains:
        ops.setStrain(strain)
        found.append(ops.getStress() / 1000)
    return found


@pytest.mark.parametrize("use", ["wall", "cracked wall"])
def test_a_tiny_reversal_changes_steel02_and_not_steel_mpf(wall_section, use):
    """A bar cannot feel a reversal of 1e-5 on its way from 2% back to 1.3%."""
    straight, jolted = [0.02, 0.017, 0.013], [0.02, 0.017, 0.01701, 0.013]
    plain, mpf = (
        [stresses(wall_section, path, "Steel", use=use, steel=law)[-1] for path in (straight, jolted)]
        for law in ("steel02", "steel-mpf")
    )
    assert mpf[1] == pytest.approx(mpf[0], rel=0.01)
    if use == "wall":  # the two have different rules of isotropic hardening, which only a cracked wall uses
        assert mpf[0] == pytest.approx(plain[0], rel=0.01)
    assert plain[1] < 1.2 * plain[0] < 0


@pytest.mark.parametrize("confined", [False, True])
def test_concrete_unloads_alike_on_every_mesh(wall_section, confined):
    """Up to its peak a law cannot depend on the element's length, which stretches only the falling branch."""
    strip = wall_section.confined[0]
    strips = (Strip(-2.0, 2.0, 0.3, strip.confinement, 0.3) if confined else Strip(-2.0, 2.0, 0.3),)
    path = [-0.0018, -0.0014, -0.001, -0.0006, -0.0002]
    coarse, fine = (
        stresses(replace(wall_section, strips=strips), path, "Concrete", each) for each in (1, 12)
    )
    assert coarse[0] < coarse[1] < coarse[2] < -5
    assert fine == pytest.approx(coarse, abs=1e-6)
