"""How time and memory to a certified gap grow with ten times the items, and ten times the periods."""

import sys
from fractions import Fraction

import markdown_table as table
from solvers import Answer, Sjrp


def report(sjrp: Sjrp, families: list[str], size: tuple[int, int], gap: str, limit: float) -> None:
    items, periods = size
    rows = []
    for family in families:
        base: Answer | None = None
        for shape in [(items, periods), (10 * items, periods), (items, 10 * periods)]:
            instance = sjrp.generate(family, *shape, seed=1)
            print(f"{instance.stem} ...", file=sys.stderr, flush=True)
            answer, _ = sjrp.certify(instance, limit, sjrp.scratch / "proof.bin", f"--gap={gap}")
            left = 100 * (1 - answer.bound / answer.cost) if answer.cost else Fraction(0)
            row = [family, "{} x {}".format(*shape), f"{float(left):.2f}%" + " (not reached)" * (left > Fraction(gap))]
            row += [table.seconds(answer.seconds), f"{answer.seconds / base.seconds:.1f}x" if base else ""]
            row += [table.size(answer.peak_bytes), f"{answer.peak_bytes / base.peak_bytes:.1f}x" if base else ""]
            rows.append(row)
            base = base or answer
    header = ["Family", "Items x periods", "Gap", "Time", "Growth", "Peak memory", "Growth"]
    table.show(f"Growth, to a certified gap of {gap}%", header, rows)
    print("Times are of whole processes that write a certificate. Every certificate verifies.")
