"""`python benchmarks/stopping_error.py`: how far f still moves after a spiral run has stopped."""

import tempfile
from pathlib import Path

from spiral_speed import TUBE, solved

from tubecfd.campaign.studies.periodic import periodic_flow
from tubecfd.geometry.shapes.groove import Corrugation
from tubecfd.geometry.tube import Tube

TUBES = {
    "one start": TUBE,
    "deep, three starts": Tube(0.038, 0.002, Corrugation(0.002, 0.015, 0.0102, 3)),
    "deep, four starts": Tube(0.038, 0.002, Corrugation(0.00204, 0.0102, 0.00544, 4)),
}
ITERATIONS = 8001

for name, tube in TUBES.items():
    flow = periodic_flow(tube, 2e4, "kOmegaSST", 1.0)
    with tempfile.TemporaryDirectory() as scratch:
        solved(flow.start, Path(scratch))
        stopped = solved(flow, Path(scratch))
        longer = solved(flow, Path(scratch), interval=ITERATIONS, max_checks=1)
    f, final = (run.history["friction factor"][-1] for run in (stopped, longer))
    print(
        f"{name}: {stopped.status} after {stopped.iteration} iterations, with f "
        f"{f / final - 1:+.2%} from that after {ITERATIONS}",
        flush=True,
    )
