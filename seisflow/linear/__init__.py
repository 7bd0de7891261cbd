"""The elastic 3D model of a building: its modes, earthquake loads and irregularity."""
