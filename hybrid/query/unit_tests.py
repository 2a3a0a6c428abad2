"""The plunit tests of one file, in a Prolog of their own: see prolog/bridge/unit_tests.pl."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from hybrid.deadline import Deadline
from hybrid.engines.prolog import SOURCES
from hybrid.query.database import Database
from hybrid.query.session import Prolog
from hybrid.query.terms import prolog_text


class UnitTest(NamedTuple):
    unit: str
    place: int  # Within the unit.
    name: str
    file: str
    line: int


class UnitTests(Prolog):
    """An outcome is `passed`, `failed`, `skipped` or `xfailed`, and Prolog's message."""

    def __init__(self, file: Path) -> None:
        super().__init__()
        self._file = file
        try:
            bridge = prolog_text(str(SOURCES / "bridge/unit_tests.pl"))
            self.consult(text=f":- use_module({bridge}, []).")
            if file.suffix == ".plt" and (program := file.with_suffix(".pl")).exists():
                self.consult(program)  # As load_test_files/1 expects.
            self.consult(file)
        except BaseException:
            self.close()
            raise

    def listed(self) -> list[UnitTest]:
        """Those of the file itself, and not of the files that it loads."""
        found = self._result("findall(_Test, hybrid_unit_tests:unit_test(_Test), Result)")
        tests = map(UnitTest._make, found)
        return [test for test in tests if os.path.samefile(test.file, self._file)]

    def fixture(self, unit: str, step: str) -> list[str]:
        goal = "hybrid_unit_tests:unit_fixture(Unit, Step, Result)"
        return self._result(goal, Unit=unit, Step=step)

    def run(self, test: UnitTest) -> list[str]:
        goal = "hybrid_unit_tests:run_test(Unit, Place, Result)"
        return self._result(goal, Unit=test.unit, Place=test.place)

    def _result(self, goal: str, **inputs: Any) -> Any:
        # Not as a query, after which a global variable that a setup has made would be gone.
        return self._worker.call(_result, goal, inputs, deadline=Deadline())


def _result(database: Database, goal: str, inputs: dict[str, Any]) -> Any:
    return database.result(f"{goal}, flush_output(user_output)", **inputs)
