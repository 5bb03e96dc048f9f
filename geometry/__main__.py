"""`python -m tubecfd.geometry FOLDER`: build the solids that a job folder describes."""

import sys
from pathlib import Path

from ..storage.jobs import perform_stored
from .jobs import BundleSolid, TubeSolid

perform_stored(
    Path(sys.argv[1]), __package__, {TubeSolid: ".tube_solids", BundleSolid: ".bundle_solids"}
)
