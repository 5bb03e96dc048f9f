"""`python benchmarks/bundle_scaling.py`: how CAD and meshing time grow with the number of tubes."""

import math
import tempfile
import time
from pathlib import Path

from tubecfd.geometry import bundle_solids, layouts
from tubecfd.geometry.bundle import Bundle, Nozzles
from tubecfd.geometry.jobs import BundleSolid
from tubecfd.geometry.tube import Tube
from tubecfd.geometry.tube_field import TubeField
from tubecfd.meshing import bundle as bundle_mesh
from tubecfd.meshing.bundle_sizing import bore_radii
from tubecfd.meshing.jobs import BundleMesh
from tubecfd.storage.records import save


def timed(module, job, results):
    (results / job.folder).mkdir(parents=True)
    began = time.monotonic()
    record = module.perform(job, results)
    save(job.record(results), record)
    return record, time.monotonic() - began


def main() -> None:
    for radius in (0.566, 1.13, 1.79):
        field = TubeField(Tube(0.038, 0.002), 2 * radius + 0.068, "triangular", 0.048, None, radius)
        tubes = len(field.centres)
        nozzle = 0.034 * math.sqrt(tubes)
        nozzles = Nozzles(nozzle, nozzle, 0.1, 0.1)
        solid = BundleSolid(Bundle(field, 1.035, 0.045, 0.6 * field.shell_diameter, nozzles))
        degrees = layouts.smallest_sector(field.centres, field.pitch)
        mesh = BundleMesh(
            solid, "inside", degrees, bore_radii(0.034, 14e3, 1, laminar=False), 1, False
        )
        with tempfile.TemporaryDirectory() as scratch:
            _, cad = timed(bundle_solids, solid, Path(scratch))
            record, meshing = timed(bundle_mesh, mesh, Path(scratch))
        print(
            f"{tubes} tubes: CAD {cad:.1f} s, {record.cells:,} cells in {meshing:.1f} s, "
            f"{1e3 * (cad + meshing) / tubes:.1f} ms a tube",
            *record.faults,
            flush=True,
        )


if __name__ == "__main__":
    main()
