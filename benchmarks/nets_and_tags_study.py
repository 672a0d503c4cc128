"""How often the 95% intervals of tag and net selectivity fits hold the simulated truth."""

import sys
from pathlib import Path
from statistics import fmean

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import analysis_py  # noqa: F401  Sets one BLAS thread before numpy loads.
from tests.nets_and_tags.simulated import net_study, tag_study

TAG_DATA_SETS, NET_DATA_SETS = 300, 100
TRUE_CURVE = {"curve": "lognormal"}
NET_CASES = {
    "by set": ({}, TRUE_CURVE),
    "best curve, a third aged": ({"aged_share": 1 / 3}, {}),
    "no sets": ({}, TRUE_CURVE),
    "no sets, no patches": ({"patchiness": 0}, TRUE_CURVE),
}

if __name__ == "__main__":
    hits = tag_study(range(TAG_DATA_SETS)) | net_study(range(NET_DATA_SETS), NET_CASES)
    for (quantity, case), covered in hits.items():
        if covered:
            print(f"{quantity:18} {case:25} {fmean(covered):6.1%} of {len(covered):,}")
