"""One building across code editions, site classes and methods."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

from seisflow.building.schema import Building
from seisflow.building.seismic import SOILS, Code, Site, check_site
from seisflow.building.settings import Direction
from seisflow.building.toml_input import validate
from seisflow.codes import EDITIONS, code_for
from seisflow.codes.soils import PAIRED
from seisflow.errors import InputError, SeisflowWarning
from seisflow.linear.earthquake import earthquake
from seisflow.linear.irregularity import irregularity
from seisflow.linear.model import seismic_model
from seisflow.linear.simplified import simplified_design

METHODS = ("elf", "modal", "simplified")
OWN_SITE = "given"  # the site as the file has it, where its spectrum does not follow from a class
_SITE_CLASSES = SOILS["tbdy2018"][:-1]


@dataclass(frozen=True)
class Variant:
    code: str
    site: str  # the class that the variants of both editions are compared under
    soil: str  # the edition's own class
    method: str
    direction: Direction
    period: float | None  # None for the simplified rules, which use none
    behaviour_factor: float | None
    weight: float
    base_shear: float  # for the modal method, after scaling to the code's floor
    failures: tuple[str, ...]  # the limits on the method, the system or the sway that it is outside of


def compare(
    building: Building, codes: Sequence[str] = (), soils: Sequence[str] = (), methods: Sequence[str] = ()
) -> list[Variant]:
    """By default: each edition that the site has data for, each site class, and both analysis methods."""
    methods = _known("methods", [method.lower() for method in methods], METHODS) or list(METHODS[:2])
    soils = _known("soils", [soil.upper() for soil in soils], _SITE_CLASSES + SOILS["dbybhy2007"])
    codes = _known("codes", [code.lower() for code in codes], tuple(EDITIONS)) or _codes_with_data(building)
    site = building.code_and_site()[1]
    fixed = bool(site.spectrum or (site.sds and "tbdy2018" in codes))
    if fixed and soils:
        raise InputError("site: sds, sd1 or a spectrum file fix the site. To vary its class, give ss and s1.")
    if "simplified" in methods and "tbdy2018" not in codes:
        raise InputError("methods: the simplified rules are those of tbdy2018. Add that code.")
    default = _SITE_CLASSES if "tbdy2018" in codes else SOILS["dbybhy2007"]
    sites = [OWN_SITE] if fixed else soils or list(default)
    return [variant for code in codes for variant in _under_code(building, code, sites, methods)]


def _known(option: str, given: Sequence[str], known: Sequence[str]) -> list[str]:
    for name in given:
        if name not in known:
            raise InputError(f'{option}: "{name}" is not one of {", ".join(known)}.')
    return list(dict.fromkeys(given))


def _codes_with_data(building: Building) -> list[str]:
    codes = []
    site = building.code_and_site()[1]
    site = site.model_copy(update={"soil": site.soil or ("ZC",)}) if site.ss else site
    for name in EDITIONS:
        try:
            check_site(building.code_and_site()[0].model_copy(update={"name": name}), site)
            codes.append(name)
        except ValueError as error:
            warnings.warn(
                f"site: {error}, so it is left out of the comparison.", SeisflowWarning, stacklevel=3
            )
    return codes


def _variant(building: Building, code: str, site: str, method: str) -> Building:
    tables = building.code_and_site()[0].model_dump() | {
        "name": code,
        "method": "elf" if method == "simplified" else method,
    }
    soil = {} if site == OWN_SITE else {"soil": (site, PAIRED[site]), "vs30": None}
    update = {
        "code": validate(Code, tables, f"{building.name}: code"),
        "site": validate(Site, building.code_and_site()[1].model_dump() | soil, f"{building.name}: site"),
    }
    return building.model_copy(update=update)


def _under_code(building: Building, code: str, sites: Sequence[str], methods: Sequence[str]) -> list[Variant]:
    """The model depends on the edition alone, so it is built once."""
    first = _variant(building, code, sites[0], "modal")
    model = seismic_model(first, code_for(first))
    irregular, weight, variants = irregularity(model), float(model.weights.sum()), []
    for site in sites:
        for method in (method for method in methods if method != "simplified" or code == "tbdy2018"):
            varied = _variant(building, code, site, method)
            edition = code_for(varied)
            case = (code, site, edition.soil or OWN_SITE, method)
            for direction in model.layout.directions:
                if method == "simplified":
                    simple = simplified_design(varied)
                    failures: tuple[str, ...] = () if simple.qualifies else ("Scope of chapter 17",)
                    variants.append(
                        Variant(*case, direction, None, None, simple.weight, simple.base_shear, failures)
                    )
                    continue
                quake = earthquake(model, edition, direction, irregular)
                result, failures = quake.result, tuple(s.name for s in quake.steps if s.passed is False)
                period, factor = float(result.periods[0]), result.behaviour_factor
                variants.append(
                    Variant(*case, direction, period, factor, weight, result.design_base_shear, failures)
                )
    return variants
