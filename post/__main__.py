"""`python -m tubecfd.post FOLDER`: measure or draw the case that a job folder describes."""

import sys
from pathlib import Path

from ..storage.jobs import perform_stored
from .jobs import MarchedCase, PeriodicCase, TubeCase, TubePictures

perform_stored(
    Path(sys.argv[1]),
    __package__,
    {
        PeriodicCase: ".periodic",
        TubeCase: ".tube",
        MarchedCase: ".marched",
        TubePictures: ".tube_pictures",
    },
)
