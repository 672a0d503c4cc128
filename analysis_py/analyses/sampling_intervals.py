"""The 95% interval of a harvest or index that was estimated from samples."""

import math

from scipy.special import stdtrit

_UPPER_TAIL = 0.975


def sampling_interval(
    estimate: float, se: float | None, freedom: float | None = None
) -> tuple[float, float] | tuple[None, None]:
    """Lognormal with Student's t, as a creel survey's is in creel_estimates.sql.

    `freedom` is the sets or landings less the strata. With None or 0, the normal quantile serves.
    """
    if not estimate or se is None:
        return None, None
    log_sd = math.sqrt(math.log1p((se / estimate) ** 2))
    factor = math.exp(stdtrit(freedom or math.inf, _UPPER_TAIL) * log_sd)
    return estimate / factor, estimate * factor
