"""`python -m tubecfd.solver_cases FOLDER`: write and solve the case that a job folder describes."""

import sys
from pathlib import Path

from ..storage.jobs import perform_stored
from .jobs import BundleRun, PeriodicFlow, PeriodicHeat, TubeRun

perform_stored(
    Path(sys.argv[1]),
    __package__,
    {
        PeriodicFlow: ".periodic_flow",
        PeriodicHeat: ".periodic_heat",
        TubeRun: ".tube",
        BundleRun: ".bundle",
    },
)
