"""Tables as relations, through changes, restarts and threads."""

import contextlib
import dataclasses
import datetime as dt
import os
import random
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pandas as pd
import pytest
from processes import PATIENCE

import hybrid
from hybrid import String, Term
from hybrid.deadline import Deadline
from hybrid.query.columns import read_table

pytestmark = pytest.mark.filterwarnings("error::hybrid.HybridWarning")


@pytest.fixture(scope="module")
def prolog():
    with hybrid.Prolog(typed=True) as prolog:
        yield prolog


def rows(prolog, name, width):
    goal = f"{name}({', '.join(f'V{place}' for place in range(width))})"
    return [tuple(answer.values()) for answer in prolog.all(goal)]


def crash(prolog):
    with pytest.raises(hybrid.EngineError):
        prolog.once("current_prolog_flag(pid, _Pid), process_kill(_Pid, kill), repeat, fail")


@dataclasses.dataclass
class Member:
    id: int
    name: str
    joined: dt.date
    hours: float


STAFF = [(1, "Ann Lee", dt.date(2024, 1, 2), 7.5), (2, "b'). halt. (", None, None)]
FRAME = pd.DataFrame(STAFF, columns=["id", "name", "joined", "hours"])


@pytest.mark.parametrize(
    "table",
    [
        STAFF,
        FRAME,
        FRAME.set_index("id"),
        FRAME.to_dict("records"),
        FRAME.to_numpy(),
        FRAME.itertuples(index=False),
        [Member(*row) for row in STAFF],
        "staff.csv",
        "staff.xlsx",
    ],
)
def test_any_table_gives_the_same_relation(prolog, table, tmp_path):
    if isinstance(table, str):
        table = tmp_path / table
        (FRAME.to_csv if table.suffix == ".csv" else FRAME.to_excel)(table, index=False)
    prolog.facts("staff", [(0, 0, 0, 0)])
    prolog.facts("staff", table)
    assert repr(rows(prolog, "staff", 4)) == repr(STAFF)


@pytest.mark.parametrize(
    "column",
    [
        pd.Series([value, None], dtype=kind)
        for value, kind in [
            (0.1, "float32"),
            (0.1, "Float32"),
            (3, "Int64"),
            (3, "category"),
            (True, "boolean"),
            ("a", "string"),
            ("a", object),
            (dt.datetime(2024, 1, 2, 3), "datetime64[ns]"),
        ]
    ],
    ids=lambda column: str(column.dtype),
)
def test_a_missing_value_has_one_form(prolog, column):
    prolog.facts("cell", column.to_frame())
    (value,), (missing,) = rows(prolog, "cell", 1)
    assert missing is None
    assert repr(value) in ("0.1", "3", "True", "'a'", "datetime.datetime(2024, 1, 2, 3, 0)")


@pytest.mark.parametrize(
    ("text", "columns", "remark"),
    [
        ("name\nAnn Lee\nBo Ek\n", [["Ann Lee", "Bo Ek"]], None),
        ("code;cost\n007;1,5\n010;NA\n", [["007", "010"], [1.5, None]], None),
        ("zip,room\n01234,b\n90210,7\n", [["01234", "90210"], ["b", "7"]], None),
        ("id,name\n", [[], []], None),
        ("on,at\nTRUE,09:30\nFalse,\n", [[True, False], [dt.time(9, 30), None]], None),
        ("1,ann\n2,bo\n", [[1, 2], ["ann", "bo"]], "line 1: taken as data"),
        (",name\n0,ann\n1,bo\n", [["ann", "bo"]], "numbers the rows"),
        ("day\n01/02/2024\n13/02/2024\n```", [[dt.date(2024, 2, 1), dt.date(2024, 2, 13)]], None),
        ("id,cost\n1,$2.50\n", [[1], ["$2.50"]], "line 2: '.2.50' in 'cost' stays text"),
        ("id,day\n1,01/02/2024\n", [[1], ["01/02/2024"]], "line 2: '01/02/2024' in 'day'"),
        ("id,cost\n1,2.5\n2,tbc\n3,4.5\n", [[1, 2, 3], ["2.5", "tbc", "4.5"]], "line 3: 'tbc'"),
    ],
)
def test_a_file_is_read_as_meant_or_says_how(tmp_path, text, columns, remark):
    (tmp_path / "t.csv").write_text(text)
    with pytest.warns(hybrid.HybridWarning, match=remark) if remark else contextlib.nullcontext():
        assert repr(read_table(tmp_path / "t.csv", None, Deadline()).columns) == repr(columns)


def test_a_refused_change_changes_nothing(prolog, tmp_path):
    (tmp_path / "ragged.csv").write_text("id,name\n1,ann\n2,Lee, Bo\n")
    prolog.consult(text="ruled(X) :- X = 1.")
    prolog.facts("kept", [(1, "a")])
    good = [(number, "b") for number in range(3000)]
    for change, name, table, message in [
        (prolog.facts, "kept", [*good, (1, object())], "row 3001, column 2"),
        (prolog.facts, "kept", [*good, (1, "\ud800")], "row 3001, column 2"),
        (prolog.add_facts, "kept", [*good, (1,)], "row 3001 has a length of 1"),
        (prolog.add_facts, "kept", [(1, 2, 3)], "have 2 values, not 3"),
        (prolog.facts, "kept", ["ab"], "a row is a tuple"),
        (prolog.facts, "kept", [{"a": 1}, {"b": 1}], "row 2 has the keys"),
        (prolog.facts, "kept", tmp_path / "ragged.csv", "line 3: more cells"),
        (prolog.remove_facts, "kpet", [(1, "a")], "no relation kpet"),
        (prolog.facts, "length", [(1, 2)], "length/2 is built into"),
        (prolog.facts, ":-", [("kept", "true")], "is built into"),
        (prolog.facts, ":", [("user", "kept")], "is built into"),
        (prolog.facts, "ruled", [(2,)], "ruled/1 is defined by rules"),
    ]:
        with pytest.raises(hybrid.InputError, match=message):
            change(name, table)
    assert rows(prolog, "kept", 2) == [(1, "a")]


def test_rows_are_matched_by_their_names_and_a_new_width_replaces_the_old(prolog):
    prolog.facts("shape", [])
    assert rows(prolog, "shape", 2) == []
    prolog.add_facts("shape", [{"a": 1, "b": 2}])
    prolog.add_facts("shape", [{"b": 4, "a": 3}])
    assert rows(prolog, "shape", 2) == [(1, 2), (3, 4)]
    prolog.facts("shape", [(1,)])
    with pytest.raises(hybrid.PrologError, match="shape/2"):
        rows(prolog, "shape", 2)


def test_relations_and_programs_agree_before_and_after_a_restart():
    with hybrid.Prolog() as prolog:
        prolog.consult(text="sample(old).  :- dynamic own/1.  own(1).  own(2).")
        prolog.consult(text=":- module(stock, [item/1]).  :- dynamic item/1.")
        assert prolog.once("last([1], _)")
        for name in ("sample", "item", "last", "friend"):
            prolog.facts(name, [("new",)] if name in ("sample", "item") else [("a", "b")])
        prolog.add_facts("own", [(3,)])
        for _ in range(200):  # Enough to be compacted.
            prolog.remove_facts("own", [(1,)])
        with pytest.warns(hybrid.HybridWarning, match="sample/1 are left out"):
            prolog.consult(
                text=":- dynamic sample/1.  sample(late).  :- sample(X), assertz(saw(X))."
            )
        with pytest.raises(hybrid.PrologError, match="a table gives it"):
            prolog.consult(text=":- dynamic sample/1.  sample(X) :- own(X).")
        for restarted in (False, True):
            if restarted:
                crash(prolog)
            assert prolog.all("sample(X), stock:item(X), saw(X)") == [{"X": "new"}]
            assert rows(prolog, "sample", 1) == [("new",)]
            assert rows(prolog, "last", 2) == rows(prolog, "friend", 2) == [("a", "b")]
            assert rows(prolog, "own", 1) == [(2,), (3,)]


def test_the_record_stays_small_and_matches_terms_as_prolog_does():
    alike = [1, 1.0, True, "1", String("1"), [1], Term("f", 1.0), (1, 2), {"a": 1, "b": 2}]
    gone = [Decimal(1), "1", Term("-", 1, 2), {"b": 2, "a": 1}, Term("f", 1)]
    days = [(dt.date(2024, 1, 2),), (None,), (dt.datetime(2024, 1, 2),)]
    with hybrid.Prolog(typed=True) as prolog:
        prolog.facts("v", [(value,) for value in alike * 2])
        prolog.remove_facts("v", [(value,) for value in gone])
        prolog.add_facts("v", days)
        prolog.remove_facts("v", [(Term("date", 2024, 1, 2),)])
        for number in range(10, 300):
            prolog.add_facts("v", [(number,)])
            prolog.remove_facts("v", [(number,)])
        assert len(prolog._worker.database.relations["v"].changes) < 250
        left = [(value,) for value in [1.0, True, String("1"), [1], Term("f", 1.0)] * 2] + days[1:]
        assert repr(rows(prolog, "v", 1)) == repr(left)
        crash(prolog)
        assert repr(rows(prolog, "v", 1)) == repr(left)


def test_the_call_after_a_restart_says_if_asserted_facts_were_lost():
    with hybrid.Prolog() as prolog:
        prolog.consult(text=":- dynamic banned/1.  :- thread_local seen/1.")
        prolog.facts("staff", [(1,)])
        assert prolog.once("assertz(seen(1)), use_module(library(yall)), sumlist([1], _)")
        crash(prolog)
        assert prolog.once("staff(1)")
        for goal in ("assertz(banned(bob))", "assertz(fresh:fact)", "retract(staff(1))"):
            assert next(prolog.query(goal))
            crash(prolog)
            with pytest.warns(hybrid.HybridWarning, match="asserted or retracted is undone"):
                assert prolog.once("banned(bob)") is None
            assert prolog.once("staff(1)")


def test_a_timeout_counts_the_wait_for_another_thread(prolog):
    begun, over = threading.Event(), threading.Event()
    prolog.define("hold", lambda: begun.set() or over.wait(PATIENCE))
    with ThreadPoolExecutor() as threads:
        holder = threads.submit(prolog.once, "hold(Released)")
        assert begun.wait(PATIENCE)
        for call in (
            lambda: prolog.once("true", timeout=0.01),
            lambda: prolog.each("true", [{}], timeout=0.01),
            lambda: next(prolog.query("true", timeout=0.01)),
            lambda: prolog.frame("true", timeout=0.01),
            lambda: prolog.consult(text="late.", timeout=0.01),
            lambda: prolog.facts("late", [(1,)], timeout=0.01),
        ):
            with pytest.raises(hybrid.OutOfTime):
                call()
        assert prolog.solve("true", timeout=0.01).status == "unknown"
        over.set()
        assert holder.result() == {"Released": True}
    assert prolog.once("current_predicate(late/_)") is None


def test_threads_timeouts_and_kills_never_part_prolog_from_a_model():
    """Each thread changes its own relation, and all replace one that must always be whole."""

    def work(seed):
        draw, name, model = random.Random(seed), f"r{seed}", []
        for step in range(120):
            some = [(draw.randrange(5), draw.choice("abc")) for _ in range(draw.randrange(4))]
            timeout, kind = draw.choice([None, None, 0, 0.001]), draw.randrange(6)
            with contextlib.suppress(hybrid.OutOfTime, hybrid.EngineError, ProcessLookupError):
                if step == 30 * (seed + 1):
                    os.kill(prolog.once("current_prolog_flag(pid, P)")["P"], signal.SIGKILL)
                elif step == 15 and not seed:
                    prolog.once("repeat, catch(sleep(1), _, true), fail", timeout=0.05)
                elif kind == 0:
                    prolog.facts(name, some, timeout=timeout)
                    model = some
                elif kind in (1, 2):
                    prolog.add_facts(name, some, timeout=timeout)
                    model = model + some
                elif kind == 3:
                    prolog.remove_facts(name, some, timeout=timeout)
                    model = [row for row in model if row not in some]
                elif kind == 4:
                    prolog.facts("whole", [(seed, step)] * 2100, timeout=timeout)
                else:
                    prolog.once("repeat, fail", timeout=0.001)
            while True:
                with contextlib.suppress(hybrid.EngineError):
                    assert rows(prolog, name, 2) == model
                    keys = [answer["K"] for answer in prolog.query(f"first({name}, K)")]
                    assert sorted(keys) == sorted({key for key, _ in model})
                    assert prolog.once(
                        "whole(_A, _B), !, aggregate_all(count, whole(_A, _B), 2100)"
                    )
                    break

    with hybrid.Prolog() as prolog, ThreadPoolExecutor(3) as threads:
        prolog.facts("whole", [(0, -1)] * 2100)
        for seed in range(3):
            prolog.consult(text=f":- dynamic r{seed}/2.")
            prolog.facts(f"r{seed}", [])
        rules = "".join(f"first(r{seed}, K) :- r{seed}(K, _).\n" for seed in range(3))
        prolog.consult(text=f":- table first/2.\n{rules}")
        list(threads.map(work, range(3)))
        assert prolog._worker.generation >= 2


def test_days_at_the_calendars_ends_load_and_outlast_compacting():
    days = [dt.date.min, dt.date(1999, 12, 31), None, dt.date(2024, 2, 29), dt.date.max]
    with hybrid.Prolog(typed=True) as prolog:
        prolog.facts("day", [(day,) for day in days])
        assert [answer["D"] for answer in prolog.all("day(D)")] == days
        prolog.remove_facts("day", [(days.pop(1),)] * 2000)
        crash(prolog)
        assert [answer["D"] for answer in prolog.all("day(D)")] == days
