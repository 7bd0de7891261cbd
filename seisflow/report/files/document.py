"""A report's content, and its two forms: one HTML file, and separate figures and tables for a paper."""

import base64
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import matplotlib as mpl
from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisflow.files import write_text
from seisflow.report.files.latex import latex_document, latex_table
from seisflow.report.findings.verdict import Verdict
from seisflow.report.plots.style import COLUMN_WIDTH, drawing, save_figure
from seisflow.report.table import Table

CAPTIONS = "captions.txt"


@dataclass(frozen=True)
class Chart:
    name: str  # of its files
    caption: str
    plot: Callable[[Axes], None]
    height: float = 3.6  # inches


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    listings: Sequence[tuple[str, str]] = ()  # a title, and text to show as it is


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    verdict: Verdict
    sections: Sequence[Section]  # the first one holds the verdict


@contextmanager
def drawn(chart: Chart) -> Iterator[Figure]:
    with drawing(COLUMN_WIDTH, chart.height) as figure:
        axes = figure.add_subplot()
        chart.plot(axes)
        if axes.get_aspect() == "auto":
            # This engine measures the labels once, not twice, which is enough from a start near the end.
            figure.set_layout_engine("tight", pad=0.5)
            figure.subplots_adjust(left=0.15, right=0.97, bottom=0.25, top=0.95)
        # Laid out here, since savefig would draw everything a second time to do it.
        engine = figure.get_layout_engine()
        assert engine
        engine.execute(figure)
        figure.set_layout_engine(None)
        yield figure


def _image_address(chart: Chart) -> str:
    stream = io.BytesIO()
    with drawn(chart) as figure, mpl.rc_context({"svg.fonttype": "none"}):
        figure.savefig(stream, format="svg", metadata={"Date": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(stream.getvalue()).decode()}"


def write_html(document: Document, path: Path) -> None:
    templates = Environment(
        loader=PackageLoader("seisflow.report.files"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    write_text(path, templates.get_template("report.html").render(document=document, image=_image_address))


def write_paper(document: Document, folder: Path) -> None:
    charts = [chart for section in document.sections for chart in section.charts]
    tables = [table for section in document.sections for table in section.tables]
    figure_folder, table_folder = folder / "figures", folder / "tables"
    for place in (figure_folder, table_folder):
        place.mkdir(exist_ok=True)
    for chart in charts:
        with drawn(chart) as figure:
            for kind in ("svg", "pdf"):
                save_figure(figure, figure_folder / f"{chart.name}.{kind}")
    for table in tables:
        write_text(table_folder / f"{table.name}.csv", table.as_csv())
        write_text(table_folder / f"{table.name}.tex", latex_table(table))
    write_text(table_folder / "all.tex", latex_document(tables))
    write_text(figure_folder / CAPTIONS, "".join(f"{chart.name}: {chart.caption}\n" for chart in charts))
    write_text(table_folder / CAPTIONS, "".join(f"{table.name}: {table.full_caption}\n" for table in tables))
