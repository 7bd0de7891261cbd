"""Fits a short formula for a wall's shear to the results of a sweep."""
