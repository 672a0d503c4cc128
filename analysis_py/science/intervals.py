"""How many SDs either side of its estimate a normal 95% interval reaches."""

from statistics import NormalDist

Z_95 = NormalDist().inv_cdf(0.975)
