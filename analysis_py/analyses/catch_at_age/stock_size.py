"""Whether a fit of either model determines the size of the stock."""

# At this CV, a 95% interval spans a factor of 2,500.
_LARGEST_CV = 2.0
# Under light fishing the data measure exploitation, and abundance is the harvest over it. At this
# CV exploitation is two SDs from zero, so the data put no upper limit on the stock.
_LIGHT_EXPLOITATION, _LARGEST_CV_IF_LIGHT = 0.05, 0.5


def size_problem(exploitation: float, cv: float, remedy_if_light: str, remedy: str) -> str | None:
    """From the medians of exploitation and of the CV of abundance."""
    if exploitation < _LIGHT_EXPLOITATION and not cv < _LARGEST_CV_IF_LIGHT:
        return (
            f"Exploitation is {exploitation:.1%} a year and cannot be told from none, so the"
            f" data put no upper limit on the stock (a CV of {cv:.2g}).\n{remedy_if_light}"
        )
    if not cv < _LARGEST_CV:
        return f"The data do not determine the size of the stock (a CV of {cv:.2g}).\n{remedy}"
    return None
