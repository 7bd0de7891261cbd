"""Now seisflow.report.plots.style. The study scripts of the first release import it from here."""

from seisflow.report.plots.style import ACCENT, FAINT, INK, PAGE_WIDTH, drawing, save_figure, series_style

__all__ = ["ACCENT", "FAINT", "INK", "PAGE_WIDTH", "drawing", "save_figure", "series_style"]
