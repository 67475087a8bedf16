"""Solve an MPS file with HiGHS and print the result as JSON: highs_worker.py MODEL SECONDS.

It runs as a process of its own, so that its memory can be measured and it can be stopped.
"""

import json
import sys
import time

import highspy  # type: ignore[import-not-found, import-untyped, unused-ignore]


def solve(model: str, limit: float) -> dict[str, object]:
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    if highs.readModel(model) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {model}")
    highs.setOptionValue("time_limit", limit)
    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start
    info = highs.getInfo()
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    cost = info.objective_function_value if info.primal_solution_status == highspy.kSolutionStatusFeasible else None
    bound = cost if optimal else max(info.mip_dual_bound, 0.0)
    return {"version": highs.version(), "optimal": optimal, "cost": cost, "bound": bound, "seconds": seconds}


if __name__ == "__main__":
    print(json.dumps(solve(sys.argv[1], float(sys.argv[2]))))
