"""The [code] and [site] tables. They hold the data of both editions, so one file serves either."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from seisflow.building.fields import MAX_STOREYS, Count, Number, Table, within

CodeName = Literal["dbybhy2007", "tbdy2018"]
Method = Literal["modal", "elf"]
SystemKind = Literal["frames", "walls", "coupled-walls", "dual", "coupled-dual"]
Ductility = Literal["high", "mixed", "limited"]
SlabRule = Literal["flange", "strip", "none"]
Level = Literal["DD-1", "DD-2", "DD-3", "DD-4"]
SOILS: dict[CodeName, tuple[str, ...]] = {
    "dbybhy2007": ("Z1", "Z2", "Z3", "Z4"),
    "tbdy2018": ("ZA", "ZB", "ZC", "ZD", "ZE", "ZF"),
}
ACCIDENTAL_ECCENTRICITY = 0.05  # of the plan, in both editions
Acceleration = Annotated[Number, within(0.005, 5, "g")]


def _plain_name(value: object) -> object:
    return value.lower().replace("-", "").replace(" ", "") if isinstance(value, str) else value


def _parse_soils(value: object) -> tuple[str, ...]:
    given = value if isinstance(value, list | tuple) else [value]
    soils = tuple(str(soil).strip().upper() for soil in given)
    counts = [sum(soil in known for soil in soils) for known in SOILS.values()]
    if sum(counts) != len(soils) or max(counts) > 1:
        raise ValueError('write "Z1" to "Z4" (2007), "ZA" to "ZF" (2018), or one of each as ["Z2", "ZC"]')
    return soils


class Code(Table):
    name: Annotated[CodeName, BeforeValidator(_plain_name)]
    method: Method = "modal"
    system: SystemKind | None = None
    ductility: Ductility = "high"
    R: Annotated[Number, within(1, 10)] | None = None
    D: Annotated[Number, within(1, 4)] | None = None
    importance: Annotated[Number, within(1, 1.5)] = 1.0
    stiffness: Literal["gross", "cracked"] | None = None
    slab: SlabRule = "flange"
    eccentricity: Annotated[Number, within(0, 0.25)] = ACCIDENTAL_ECCENTRICITY
    infill: Literal["attached", "separated"] = "attached"
    minimum_base_shear: bool = True
    period_cap: bool = True
    per_mode_ra: bool = True
    modal_floor: Annotated[Number, within(0, 1)] | None = None
    modes: Annotated[Count, within(3, 3 * MAX_STOREYS)] | None = None

    @model_validator(mode="after")
    def _importance_is_listed(self) -> Self:
        listed = (1.0, 1.2, 1.5) if self.name == "tbdy2018" else (1.0, 1.2, 1.4, 1.5)
        if self.importance not in listed:
            raise ValueError(f"importance must be one of {', '.join(map(str, listed))} in {self.name}")
        return self


class Hazard(Table):
    """One level of shaking: the map's values, or the design values themselves."""

    ss: Acceleration | None = None
    s1: Acceleration | None = None
    sds: Acceleration | None = None
    sd1: Acceleration | None = None

    @model_validator(mode="after")
    def _one_whole_pair(self) -> Self:
        if (self.ss is None) != (self.s1 is None) or (self.sds is None) != (self.sd1 is None):
            raise ValueError("give ss with s1, or sds with sd1")
        if self.ss and self.sds:
            raise ValueError("give either ss and s1 or sds and sd1, not both pairs")
        if (self.s1 or self.sd1 or 0) > 2 * (self.ss or self.sds or 0):
            raise ValueError("the 1 s value is over twice the short-period one. Are the two swapped?")
        return self

    @property
    def given(self) -> bool:
        return bool(self.ss or self.sds)


class Site(Hazard):
    """Its own ss, s1, sds and sd1 are those of the design earthquake, DD-2."""

    zone: Annotated[Count, within(1, 4)] | None = None
    soil: Annotated[tuple[str, ...], BeforeValidator(_parse_soils)] = ()
    vs30: Annotated[Number, within(50, 4000, "m/s")] | None = None
    spectrum: str | None = None
    spectrum_column: str | None = None
    dd1: Hazard | None = None
    dd3: Hazard | None = None
    dd4: Hazard | None = None
    level: Level = "DD-2"

    @property
    def from_map(self) -> bool:
        """Some level is given by ss and s1, which need a site class."""
        return any(hazard and hazard.ss for hazard in (self, self.dd1, self.dd3, self.dd4))

    def hazard(self, level: Level) -> Hazard | None:
        hazard = {"DD-1": self.dd1, "DD-2": self, "DD-3": self.dd3, "DD-4": self.dd4}[level]
        return hazard if hazard and hazard.given else None


def check_site(code: Code, site: Site) -> None:
    """Raises ValueError where the site lacks what the edition needs."""
    classified = bool(site.soil or site.vs30)
    if "ZF" in site.soil and not site.spectrum and (code.name == "tbdy2018" or len(site.soil) == 1):
        raise ValueError(
            "class ZF has no code spectrum: TBDY-2018 16.5 asks for a site response analysis. "
            'Give its result as spectrum = "file.csv", with periods in s and accelerations in g'
        )
    if code.name == "dbybhy2007":
        if site.zone is None or not classified:
            raise ValueError('dbybhy2007 needs zone (1 to 4) and soil ("Z1" to "Z4")')
        if site.level == "DD-4":
            raise ValueError('dbybhy2007 has no level like DD-4. Use "DD-1", "DD-2" or "DD-3"')
        return
    if not site.given and not site.spectrum:
        raise ValueError("tbdy2018 needs ss, s1 and soil (or vs30); or sds and sd1; or a spectrum file")
    if site.from_map and (not classified or "ZF" in site.soil):
        raise ValueError('ss and s1 need soil ("ZA" to "ZE") or vs30. Otherwise give sds and sd1')
    if site.level != "DD-2" and site.hazard(site.level) is None:
        key = site.level.lower().replace("-", "")
        raise ValueError(f"level {site.level} needs its own values, as {key} = {{ ss = 1.9, s1 = 0.5 }}")
