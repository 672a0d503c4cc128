"""How often the 95% intervals of harvest at age and of stratified indices hold a known truth.

python benchmarks/field_records_study.py [REPLICATES]     (default: 1000)
"""

import logging
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from tests.folder.known_truth import Sampling, Survey

DESIGNS = {
    "Fish at random, landed weight": Sampling(),
    "Fish at random, harvest in fish with a CV of 15%": Sampling(harvest_cv=0.15),
    "Two strata, one with a borrowed key": Sampling(borrows=True),
    "30 landings": Sampling(landings=30),
    "6 landings": Sampling(landings=6),
    "30 landings, without landing_id": Sampling(landings=30, names_landings=False),
    "60 sets": Survey((20, 25, 15), 1.5),
    "60 sets, patchy": Survey((20, 25, 15), 0.3),
    "12 sets": Survey((4, 5, 3), 1.5),
    "46 sets, one in the sparsest stratum": Survey((20, 25, 1), 1.5),
    "41 sets, one in the densest stratum": Survey((1, 25, 15), 1.5),
}

if __name__ == "__main__":
    logging.disable(logging.WARNING)
    for name, design in DESIGNS.items():
        with TemporaryDirectory() as folder:
            found = design.coverage(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 1000)
        print(f"{name}: {', '.join(f'{what} {share:.1%}' for what, share in found.items())}")
