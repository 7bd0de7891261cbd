"""Now seisflow.linear.by_hand."""

from seisflow.linear.by_hand import equivalent_load, simplified_load

__all__ = ["equivalent_load", "simplified_load"]
