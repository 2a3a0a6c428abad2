import subprocess
import sys
import time

import pytest

from hybrid.deadline import Deadline
from hybrid.engines import usage, workers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it is read from /proc")
BURN = "import time\nend = time.process_time() + 0.2\nwhile time.process_time() < end: pass"


def in_a_worker(function, *args):
    workers.call("python", function, *args, deadline=Deadline())


@pytest.mark.parametrize(
    ("job", "least", "most"),
    [
        ((exec, BURN, {}), 0.2, 0.39),
        ((subprocess.call, [sys.executable, "-S", "-c", BURN]), 0.18, 0.39),
        ((time.sleep, 0.3), 0, 0.15),
    ],
    ids=["worker", "its program", "waiting"],
)
def test_processor_time_is_that_of_this_call_and_its_workers(job, least, most):
    in_a_worker(exec, BURN, {})
    with usage.measuring() as used:
        in_a_worker(*job)
    assert least < used.cpu_seconds() < most
