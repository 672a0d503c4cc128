"""What a reader must be told of a fit and its peels."""

from analysis_py.analyses.catch_at_age.effects import unknown_years
from analysis_py.analyses.catch_at_age.fitting import Fitted
from analysis_py.analyses.remarks import Remarks
from analysis_py.science.retrospective import Peel, Trajectories


def remark_on_fit(fitted: Fitted, remarks: Remarks) -> None:
    data, labels = fitted.model.data, fitted.model.problem.parameters.labels
    gaps: dict[str, list[str]] = {}
    for fleet in data.fleets:
        if (unknown := unknown_years(fleet)).any():
            gaps.setdefault(data.grid.named(unknown), []).append(fleet.landings.name)
    remarks.notes += [
        f"With no harvest or effort in {years}, the F of {', '.join(names)} is a random walk there."
        for years, names in gaps.items()
    ]
    if held := [str(labels[each]) for each in fitted.held]:
        remarks.notes.append(
            f"The data leave {', '.join(held)} open, which does not affect the stock."
        )


def remark_on_peels(full: Trajectories, peels: list[Peel], remarks: Remarks) -> None:
    if failed := [str(peel.last_year) for peel in peels if peel.trajectories is None]:
        remarks.warnings.append(
            f"There is no Mohn's rho, because the peel ending in {', '.join(failed)} failed."
        )
