"""The files that are written beside results.h5."""
