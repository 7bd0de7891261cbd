"""The names, units and meanings of what a response history gives for each storey."""

from seisflow.building.settings import BetaForm

# Peaks of the absolute value over time, unless the meaning says otherwise.
QUANTITIES: dict[str, tuple[str, str]] = {
    "wall_shear": ("kN", "Ve, the shear that one wall resists; without damping force"),
    "total_shear": ("kN", "storey shear of the whole model, from the floors' inertia"),
    "wall_moment": ("kN·m", "bending moment of one wall"),
    "wall_axial": ("kN", "largest compression of one wall"),
    "displacement": ("m", "sway of the floor above, relative to the ground"),
    "drift": ("1", "storey drift over storey height"),
    "floor_acceleration": ("g", "absolute acceleration of the floor above"),
    "curvature": ("1/m", "wall curvature, averaged over a plastic hinge's length"),
    "plastic_rotation": ("rad", "wall curvature beyond yield, summed over the storey"),
    "concrete_strain": ("1", "compressive strain at the wall's edge"),
    "steel_strain": ("1", "tensile strain of the wall's outermost bar"),
    "yielded": ("1", "1 if the wall yielded in this storey, else 0"),
    "yield_time": ("s", "when the wall first yielded in this storey; NaN if it never did"),
    "peak_time": ("s", "when the shear peaked"),
    "spike_ratio": ("1", "peak shear over its peak once brief pulses are filtered out"),
}
# What a tidy table holds besides.
RUN_COLUMNS = ("record", "status", "flags", "artificial", "scale")
DESIGN_COLUMNS = ("storey", "vd", "md", "mp")
MODAL_PARTS = ("mode 1", "mode 2", "mode 3", "higher modes")
BETA_FORMS: dict[BetaForm, str] = {
    "storey": "Mp/Md storey by storey (the study's form)",
    "base": "Mp/Md at the base (the codes' form)",
}


def quantities_of(wall_model: str | None) -> list[str]:
    """Those that a model gives, by the model of its wall; None for a building of frames alone."""
    strains, yielding = ["concrete_strain", "steel_strain"], ["plastic_rotation", "yielded", "yield_time"]
    lacking = {
        "fibre": [],
        "hinge": strains,
        "elastic": strains + yielding,
        None: [*strains, *yielding, "wall_shear", "wall_moment", "wall_axial", "curvature"],
    }[wall_model]
    return [name for name in QUANTITIES if name not in lacking]
