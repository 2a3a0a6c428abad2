"""The outcome of a sweep, and the ways to show it."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from hybrid.files.output import write_whole
from hybrid.lab.environment import Environment
from hybrid.lab.records import Run, Settings
from hybrid.lab.report.conclusion import conclusion
from hybrid.lab.report.latex import latex_table
from hybrid.lab.report.observations import observations
from hybrid.lab.report.table import Table, wrapped
from hybrid.lab.report.tabulate import runs_table, summary_table
from hybrid.lab.results import export
from hybrid.lab.results.cross_check import disagreements, judged
from hybrid.lab.results.results_file import read_results
from hybrid.lab.results.summary import Summary, summarise
from hybrid.notebooks import data_frame
from hybrid.options import choose
from hybrid.pictures.canvas import PICTURE_FORMATS, FilePath, make_folder, save_figure
from hybrid.text import counted, printable

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

_MOST_PRINTED = 150


@dataclass(frozen=True, repr=False)
class Comparison:
    """Every run of a sweep. Print it for the tables.

    Attributes:
        settings: the question, timeout, shrinking and cores that all runs shared.
        runs: one row for each contender on each case.
        environments: the versions and the machine behind each run's `environment`.
    """

    settings: Settings
    runs: list[Run]
    environments: dict[str, Environment]

    @classmethod
    def load(cls, file: FilePath) -> "Comparison":
        """Open a results file, finished or not, from this release or an earlier one."""
        saved = read_results(file)
        runs = judged(saved.runs.values(), saved.settings.question)
        return cls(saved.settings, runs, saved.environments)

    def summary(self) -> list[Summary]:
        """Solved count, median with quartiles, and PAR-2 of each contender, the best first."""
        return summarise(self.runs, self.settings.timeout)

    def to_frame(self) -> "pandas.DataFrame":
        """The runs as a data frame. Needs the `pandas` extra."""
        return data_frame(export.flat_rows(self.runs, self.settings), export.COLUMNS)

    def plots(self) -> dict[str, "Figure"]:
        """The report's plots as matplotlib figures, by name."""
        from hybrid.lab.report.page import draw_plots

        drawn = draw_plots(self.runs, self.settings.timeout)
        return {name: plot.figure for name, plot in drawn.items()}

    def write_csv(self, file: FilePath) -> None:
        """Write the runs as CSV that is safe to open in a spreadsheet."""
        with write_whole(file, binary=True) as stream:
            stream.write(export.csv_bytes(export.flat_rows(self.runs, self.settings)))

    def write_plots(
        self, folder: FilePath, *, format: str | Iterable[str] | None = None
    ) -> list[Path]:
        """Write each plot into `folder` as `png` and `svg`, or in the formats given: also `pdf`."""
        formats = [format] if isinstance(format, str) else list(format or ("png", "svg"))
        for each in formats:
            choose(dict.fromkeys(PICTURE_FORMATS), each, "picture format")
        make_folder(folder)
        paths = []
        for name, figure in self.plots().items():
            for suffix in formats:
                paths.append(Path(folder, f"{name}.{suffix}"))
                save_figure(figure, paths[-1])
        return paths

    def write_latex(self, file: FilePath) -> None:
        """Write the summary as a LaTeX `tabular`, which needs no package."""
        with write_whole(file) as stream:
            stream.write(latex_table(self._summary_table(), self._headline()))

    def write_report(self, file: FilePath) -> None:
        """Write the tables and the plots as one self-contained web page."""
        from hybrid.lab.report.page import report_page

        page = report_page(
            self.runs,
            self.settings,
            self.environments,
            headline=self._headline(),
            paragraphs=self._conclusion(),
            summary=self._summary_table(),
            details=runs_table(self.runs, cpu=True),
            disagreements=self._disagreements(),
        )
        with write_whole(file) as stream:
            stream.write(page)

    def __repr__(self) -> str:
        parts = self._parts()
        return "\n\n".join(wrapped(each) if isinstance(each, str) else str(each) for each in parts)

    def _repr_html_(self) -> str:
        from markupsafe import escape

        from hybrid.lab.report.page import table_html

        return "".join(
            table_html(part) if isinstance(part, Table) else f"<p>{escape(part)}</p>"
            for part in self._parts()
        )

    def _parts(self) -> list[Table | str]:
        details = [runs_table(self.runs)] if 0 < len(self.runs) <= _MOST_PRINTED else []
        alarms = [f"THE BACKENDS DISAGREE: {sentence}" for sentence in self._disagreements()]
        concluded = filter(None, ["\n".join(self._conclusion())])
        return [*details, self._headline(), self._summary_table(), *concluded, *alarms]

    def _conclusion(self) -> list[str]:
        ranking = " ".join(conclusion(self.runs, self.settings.timeout))
        return list(filter(None, [ranking, *observations(self.runs, self.settings.timeout)]))

    def _headline(self) -> str:
        cases = len({run.case for run in self.runs})
        settings, count = printable(self.settings), counted(cases, "case")
        if len(self.runs) < cases * len({run.contender for run in self.runs}):
            return f"{settings};\n{count}, but not every backend ran every case"
        return f"{settings}; {count}"

    def _summary_table(self) -> Table:
        return summary_table(self.summary(), self.settings.timeout)

    def _disagreements(self) -> list[str]:
        return [printable(each) for each in disagreements(self.runs, self.settings.question)]
