"""`python benchmarks/planning.py`: the time and memory of a dry run, by the number of CFD cases."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def main() -> None:
    for count in (100, 300, 1000):
        groove = {
            "depth": [f"{1 + n / 20} mm" for n in range(10)],
            "pitch": "30 mm",
            "width": "10 mm",
        }
        reynolds = [10_000 + 300 * n for n in range(count // 10)]
        config = {
            "tubes": {"spiral": {"outer_diameter": "38 mm", "wall": "2 mm", "corrugation": groove}},
            "studies": {
                "sweep": {"model": "periodic", "tube": "spiral", "reynolds": reynolds, "prandtl": 1}
            },
        }
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "config.yaml").write_text(json.dumps(config))
            command = [
                Path(sys.executable).with_name("tubecfd"),
                "run",
                "config.yaml",
                "--",
                "--dry-run",
            ]
            began = time.monotonic()
            process = subprocess.Popen(command, cwd=scratch, stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.monotonic() - began
            steps = len(list(Path(scratch).glob("*/*/*/job.json")))
        print(
            f"{count} cases, {steps} steps: {seconds:.1f} s, {usage.ru_maxrss / 1e3:.0f} MB, "
            f"status {status}"
        )


if __name__ == "__main__":
    main()
