"""The bars and checks of walls, coupling beams, columns and beams."""
