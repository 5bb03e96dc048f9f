"""`scripts/validate [NAME ...] [--out DIR]`: rerun the validation, and rewrite its tables.

Each name is a campaign in benchmarks/campaigns/, and a block between two marks in
docs/validation.md. Finished cases in DIR are reused, so delete it to start from nothing.
"""

import argparse
import re
from pathlib import Path

from tubecfd import api

from . import apparatus, tubes
from .tables import ROOT

BLOCKS = {
    "exact": tubes.exact,
    "spiral": tubes.spiral,
    "turbulence_models": tubes.turbulence_models,
    "envelope": tubes.envelope,
    "march_against_3d": tubes.march_against_3d,
    "bundle_against_tube": apparatus.bundle_against_tube,
    "banks": apparatus.banks,
    "baffled_shell": apparatus.baffled_shell,
}


def main() -> None:
    parser = argparse.ArgumentParser("scripts/validate", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(BLOCKS)}")
    parser.add_argument("--out", type=Path, default=ROOT / "results/validation", metavar="DIR")
    arguments, page = parser.parse_args(), ROOT / "docs/validation.md"
    if unknown := set(arguments.names) - set(BLOCKS):
        parser.error(f"no campaign is named {', '.join(sorted(unknown))}")
    for name in arguments.names or BLOCKS:
        summary = api.load(ROOT / f"benchmarks/campaigns/{name}.yaml").run(arguments.out / name)
        text = BLOCKS[name](summary)
        if bad := [f"{r.case} is {r.status}" for r in summary.itertuples() if r.status != "ok"]:
            text += f"\n\nLeft out: {'; '.join(bad)}."
        before, _, after = re.split(rf"(?s)(<!-- {name} -->.*?<!-- end -->)", page.read_text())
        page.write_text(f"{before}<!-- {name} -->\n{text}\n<!-- end -->{after}")
        print(f"{name}:\n{text}\n")


main()
