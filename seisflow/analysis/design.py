"""Now seisflow.detailing.building_design."""

from seisflow.detailing.building_design import design

__all__ = ["design"]
