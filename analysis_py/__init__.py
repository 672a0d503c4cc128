"""percid: from fishery report tables to harvest advice."""

import os

__version__ = "0.1.0"

# The matrices here are small: more BLAS threads only spin, and would change the last digits.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
