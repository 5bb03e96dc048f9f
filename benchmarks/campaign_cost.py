"""`python benchmarks/campaign_cost.py CONFIG [DIR]`: time and memory of a campaign from nothing."""

import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        out = sys.argv[2] if len(sys.argv) > 2 else scratch
        command = [Path(sys.executable).with_name("tubecfd"), "run", sys.argv[1], "--out", out]
        began, largest, together = time.monotonic(), 0, 0
        process = psutil.Popen([*command, "--cores", "2"], stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                sizes = [p.memory_info().rss for p in [process, *process.children(recursive=True)]]
                largest, together = max(largest, *sizes), max(together, sum(sizes))
            time.sleep(0.5)
    print(
        f"{time.monotonic() - began:.0f} s; largest process {largest / 1e9:.2f} GB; "
        f"all together {together / 1e9:.2f} GB; exit status {process.returncode}"
    )


if __name__ == "__main__":
    main()
