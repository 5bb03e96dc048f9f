"""Simulate rows of the DNS table, and print each result beside the table's."""

import argparse
from pathlib import Path

from . import table
from .rows import ROWS
from .running import solve


def main() -> None:
    parser = argparse.ArgumentParser("scripts/dns", description=__doc__)
    parser.add_argument("rows", nargs="+", choices=ROWS, metavar="ROW", help=", ".join(ROWS))
    parser.add_argument("--out", type=Path, default=Path("results/dns"), metavar="DIR")
    parser.add_argument("--write", action="store_true", help="put the results in the table")
    arguments = parser.parse_args()
    for name in arguments.rows:
        solve(ROWS[name], arguments.out / name)
        found, before = table.line(name, arguments.out / name), table.stored().get(name, {})
        for quantity in table.RESULTS:
            doubt = float(found[f"{quantity}_uncertainty"])
            tabled = before.get(quantity, "none")
            print(f"{name}: {quantity} {found[quantity]} ± {doubt:.0%}; the table has {tabled}")
        if arguments.write:
            table.store(found)


main()
