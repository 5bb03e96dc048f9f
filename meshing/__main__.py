"""`python -m tubecfd.meshing FOLDER`: make the mesh that a job folder describes."""

import sys
from pathlib import Path

from ..storage.jobs import perform_stored
from .jobs import BundleMesh, TubeMesh

perform_stored(Path(sys.argv[1]), __package__, {TubeMesh: ".tube", BundleMesh: ".bundle"})
