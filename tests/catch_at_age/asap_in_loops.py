"""An invented ASAP3 stock that uses every feature, and ASAP's objective written out in loops.

Nothing here shares code with the importer or the model, so each checks the other.
"""

from types import SimpleNamespace

import numpy as np

YEARS, AGES, FIRST_YEAR = 18, 6, 2001
A = np.arange(1, AGES + 1)


def log_sd(cv):
    return np.sqrt(np.log(1 + np.where(np.asarray(cv) > 0, cv, 100.0) ** 2))


def curve_rows(option, rows):
    """Start, phase, lambda and CV for the form in use; the other forms' rows are decoys."""
    table = np.tile([0.7, 2, 1, 0.5], (AGES + 6, 1))
    first = {1: 0, 2: AGES, 3: AGES + 2}[option]
    table[first : first + len(rows)] = rows
    return SimpleNamespace(option=option, rows=np.array(rows, float), table=table)


def invent(seed=1, **changes):
    """Two fleets, one of which discards, and four indices, one of them unused."""
    rng = np.random.default_rng(seed)
    free = [0.5, 2, 0, 0]
    s = SimpleNamespace(
        natural_mortality=np.linspace(0.4, 0.2, AGES) * rng.uniform(0.9, 1.1, (YEARS, 1)),
        fecundity_option=0,
        spawning_time=0.3,
        maturity=np.tile([0.1, 0.5, 0.9, 1, 1, 1], (YEARS, 1)),
        weights=0.3 * A**1.2 * rng.uniform(0.85, 1.15, (4, YEARS, AGES)),
        blocks=np.array([[1] * 6 + [2] * 6 + [1] * 6, [3] * 12 + [2] * 6]),
        curves=[
            curve_rows(2, [[2.2, 2, 1, 0.5], [0.5, 2, 0, 0]]),
            curve_rows(3, [[1.8, 2, 0, 0], [0.4, 2, 1, 0.3], [5, 3, 2, 0.2], [0.8, -1, 1, 0.3]]),
            curve_rows(1, [free, [0.6, 2, 1, 0.4], [1, -1, 0, 0], free, free, [0.4, -2, 0, 0]]),
        ],
        fleet_ages=[(1, 6), (2, 5)],
        f_weighting=3,
        constants=1,
        release_mortality=[0.4, 1.0],
        released=np.array([np.tile([0.8, 0.4, 0.1, 0, 0, 0], (YEARS, 1)), np.zeros((YEARS, AGES))]),
        index_units=[(1, 2), (2, 1), (2, 2), (2, 2)],
        months=[-1, 9.5, 3, 0.5],
        links=[-1, 1, -1, -1],
        index_ages=[(1, 6), (2, 4), (1, 6), (1, 1)],
        index_has_ages=[1, 1, 1, 0],
        index_used=[1, 1, 0, 1],
        index_curves=[curve_rows(2, [[1.5, 2, 0, 0], [0.6, 2, 1, 0.5]])] * 3
        + [curve_rows(1, [[1, -1, 0, 0]] + [[0, -1, 0, 0]] * 5)],
        phases=dict.fromkeys(("f", "f_steps", "recruits", "n", "q", "q_steps", "scale", "h"), 1),
        recruitment_cv=np.linspace(0.4, 0.7, YEARS),
        index_lambda=[1, 0.5, 1, 2],
        catch_lambda=[1, 2],
        discard_lambda=[0.7, 0],
        catch_cv=rng.uniform(0.05, 0.15, (YEARS, 2)),
        sizes=rng.integers(60, 120, (YEARS, 2)).astype(float),
        f_prior=([1, 0], [0.5, 0]),
        f_step_prior=([0, 1.5], [0, 0.3]),
        n_prior=(0.5, 0.6),
        recruitment_lambda=0.8,
        q_prior=([1, 0, 0, 0], [0.4, 0, 0, 0]),
        q_step_prior=([1, 2, 1, 1], [0.05, 0.1, 0.1, 0.02]),
        h_prior=(1, 0.15),
        scale_prior=(1, 0.5),
        n_flag=1,
        n_start=1000 * np.exp(-0.5 * (A - 1.0)),
        f_start=[0.25, 0.15],
        q_start=[0.01, 0.02, 0.01, 0.1],
        scale_flag=0,
        scale_start=4000.0,
        h_start=0.7,
        highest_f=0.33,
        ignore_guesses=0,
        projections=0,
    )
    vars(s).update(changes)
    truth = start_values(s)
    truth["log_f"] += rng.normal(0, 0.25, (2, YEARS))
    deviations = rng.normal(0, 0.5, YEARS)
    truth["deviations"] = deviations - deviations.mean()
    model = predict(s, truth)

    def sample(fish, totals):
        counts = [rng.multinomial(100, row / row.sum()) if row.sum() else row for row in fish]
        return np.column_stack([counts, totals * rng.lognormal(0, 0.1, YEARS)])

    s.catch = np.array([sample(model.catch[f], model.catch_total[f]) for f in range(2)])
    s.discards = np.array([sample(model.discards[f], model.discard_total[f]) for f in range(2)])
    s.indices = []
    for n in range(4):
        rows = sample(model.index_at_age[n], model.index_total[n])
        rows[[0, 4, 5], -1] = -999, 0, -999
        cv, size = rng.uniform(0.2, 0.4, YEARS), rng.integers(20, 50, YEARS)
        years = FIRST_YEAR + np.arange(YEARS)
        s.indices.append(np.column_stack([years, rows[:, -1], cv, rows[:, :-1], size]))
    return s


def as_text(s):
    pairs = [s.f_prior, s.f_step_prior, s.n_prior, [s.recruitment_lambda], s.q_prior]
    fields = [
        [YEARS, FIRST_YEAR, AGES, 2, 3, 4],
        *(s.natural_mortality, s.fecundity_option, s.spawning_time, s.maturity, 4, s.weights),
        [1, 2, 3, 2, 1, 2, 4, 3],
        *(s.blocks, [each.option for each in s.curves], [each.table for each in s.curves]),
        *(np.transpose(s.fleet_ages), [2, 4], s.f_weighting, s.constants, s.release_mortality),
        *(s.catch, s.discards, s.released),
        *(np.transpose(s.index_units), [2] * 4, s.months, s.links),
        *([each.option for each in s.index_curves], np.transpose(s.index_ages)),
        *(s.index_has_ages, s.index_used, [each.table for each in s.index_curves], s.indices),
        *(list(s.phases.values()), s.recruitment_cv),
        *(s.index_lambda, s.catch_lambda, s.discard_lambda),
        *(s.catch_cv, 2 * s.catch_cv, s.sizes, s.sizes / 2),
        *(*pairs, s.q_step_prior, s.h_prior, s.scale_prior),
        *(s.n_flag, s.n_start, s.f_start, s.q_start),
        [s.scale_flag, s.scale_start, s.h_start, s.highest_f, s.ignore_guesses],
        [s.projections, 1, 1, FIRST_YEAR + YEARS, FIRST_YEAR + YEARS, -1, 3, -99, 1],
        [0] * 9,
        -23456,
    ]
    lines = [" ".join(map(repr, np.ravel(field).astype(float).tolist())) for field in fields]
    names = ["North", "South", "Spring", "Autumn", "Unused", "Seine"]
    return "# Simulated\n" + "\n# next\n".join(lines) + "".join(f"\n#${name}" for name in names)


def start_values(s):
    return {
        "log_f": np.log(s.f_start)[:, None] + np.zeros(YEARS),
        "deviations": np.zeros(YEARS),
        "log_n": np.log(s.n_start[1:]),
        "log_q": np.log(s.q_start)[:, None] + np.zeros(YEARS),
        "log_scale": np.log([s.scale_start]),
        "log_h": np.log([s.h_start]),
        **{f"block_{n}": np.log(each.rows[:, 0]) for n, each in enumerate(s.curves)},
        "index_0": np.log(s.index_curves[0].rows[:, 0]),
    }


def selectivity(option, values):
    if option == 1:
        return values
    curve = 1 / (1 + np.exp((values[0] - A) / values[1]))
    if option == 3:
        curve *= 1 - 1 / (1 + np.exp((values[2] - A) / values[3]))
    return curve / curve.max()


def in_range(ages):
    return (ages[0] <= A) & (ages[1] >= A)


def predict(s, p):
    curves = [selectivity(c.option, np.exp(p[f"block_{n}"])) for n, c in enumerate(s.curves)]
    m = SimpleNamespace(selectivity=np.array(curves)[s.blocks - 1])
    m.full = np.exp(p["log_f"])[:, :, None] * m.selectivity
    landed = m.full * (1 - s.released)
    dead = m.full * s.released * np.array(s.release_mortality)[:, None, None]
    fishing = (landed + dead).sum(axis=0)
    m.z = z = s.natural_mortality + fishing
    fecundity = s.maturity * (1 if s.fecundity_option == 1 else s.weights[3])
    per_recruit, alive = 0, 1
    for a, mortality in enumerate(s.natural_mortality[-1]):
        alive /= 1 - np.exp(-mortality) if a == AGES - 1 else 1
        per_recruit += alive * fecundity[-1, a] * np.exp(-s.spawning_time * mortality)
        alive *= np.exp(-mortality)
    h, r0 = np.exp(p["log_h"][0]), np.exp(p["log_scale"][0]) / (1 if s.scale_flag else per_recruit)
    alpha, beta = 4 * h * r0 / (5 * h - 1), r0 * per_recruit * (1 - h) / (5 * h - 1)
    m.n = n = np.zeros((YEARS, AGES))
    n[0, 1:] = np.exp(p["log_n"])
    spawning = fecundity * np.exp(-s.spawning_time * z)
    m.expected = np.zeros(YEARS)
    for y in range(YEARS):
        parents = n[max(y - 1, 0)] @ spawning[max(y - 1, 0)]
        m.expected[y] = alpha * parents / (beta + parents)
        n[y, 0] = m.expected[y] * np.exp(p["deviations"][y])
        if y:
            n[y, 1:] = (n[y - 1] * np.exp(-z[y - 1]))[:-1]
            n[y, -1] += n[y - 1, -1] * np.exp(-z[y - 1, -1])
    m.spawning_biomass = (n * spawning).sum(axis=1)
    by = {1: np.ones_like(n), 2: n, 3: n * s.weights[2]}[s.f_weighting] * in_range((2, 4))
    m.reported_f = (fishing * by).sum(axis=1) / by.sum(axis=1)

    mean_n = n * (1 - np.exp(-z)) / z
    ranges = np.array([in_range(each) for each in s.fleet_ages])[:, None]
    m.catch, m.discards = landed * mean_n * ranges, dead * mean_n * ranges
    m.catch_total = (m.catch * s.weights[[0, 2]]).sum(axis=2)
    m.discard_total = (m.discards * s.weights[1]).sum(axis=2)
    own = selectivity(2, np.exp(p["index_0"]))
    m.index_total, m.index_at_age = [], []
    for i, curve in enumerate([own, m.selectivity[0], own, A == 1]):
        there = mean_n if s.months[i] == -1 else n * np.exp(-z * (s.months[i] - 1) / 12)
        seen = np.exp(p["log_q"][i])[:, None] * curve * there * in_range(s.index_ages[i])
        total, at_age = (seen * (s.weights[1] if unit == 1 else 1) for unit in s.index_units[i])
        m.index_total.append(total.sum(axis=1))
        m.index_at_age.append(at_age)
    return m


def objective(s, p):
    """Without the terms that no parameter affects."""
    m, starts = predict(s, p), start_values(s)

    def normal(residuals, weight, cv):
        return weight * np.sum((residuals / log_sd(cv)) ** 2) / 2

    def multinomial(observed, fitted, sizes, ages):
        total = 0.0
        for seen, foreseen, size in zip(observed * in_range(ages), fitted, sizes, strict=True):
            if seen.sum() > 0:
                shares = np.maximum(foreseen / foreseen.sum(), 1e-15)
                total -= size * (seen / seen.sum()) @ np.log(shares)
        return total

    value = 0.0
    for f in range(2):
        for rows, fish, totals, weight, times in (
            (s.catch[f], m.catch[f], m.catch_total[f], s.catch_lambda[f], 1),
            (s.discards[f], m.discards[f], m.discard_total[f], s.discard_lambda[f], 2),
        ):
            residuals = np.log((rows[:, -1] + 1e-5) / (totals + 1e-5))
            value += normal(residuals, weight, times * s.catch_cv[:, f])
            caught = rows[:, :-1] * (rows[:, -1:] > 0)
            value += multinomial(caught, fish, s.sizes[:, f] / times, s.fleet_ages[f])
        value += normal(p["log_f"][f, 0] - starts["log_f"][f, 0], *np.array(s.f_prior)[:, f])
        value += normal(np.diff(p["log_f"][f]), *np.array(s.f_step_prior)[:, f])
    for i in np.flatnonzero(s.index_used):
        seen = s.indices[i][:, 1] > 0
        rows, log_q = s.indices[i][seen], p["log_q"][i, seen]
        value += normal(np.log(rows[:, 1] / m.index_total[i][seen]), s.index_lambda[i], rows[:, 2])
        sizes = rows[:, -1] * s.index_has_ages[i]
        value += multinomial(rows[:, 3:-1], m.index_at_age[i][seen], sizes, s.index_ages[i])
        value += normal(log_q[0] - starts["log_q"][i, 0], *np.array(s.q_prior)[:, i])
        value += normal(np.diff(log_q), *np.array(s.q_step_prior)[:, i])
    value += normal(p["deviations"], s.recruitment_lambda, s.recruitment_cv)
    value += s.constants * s.recruitment_lambda * np.log(m.expected).sum()
    curves = {f"block_{n}": each for n, each in enumerate(s.curves)} | {
        "index_0": s.index_curves[0]
    }
    for name, curve in curves.items():
        for now, (start, phase, weight, cv) in zip(p[name], curve.rows, strict=True):
            value += normal(now - np.log(start), weight * (phase > 0), cv)
    value += normal(p["log_h"] - starts["log_h"], *s.h_prior)
    value += normal(p["log_scale"] - starts["log_scale"], *s.scale_prior)
    centre = s.n_start
    if s.n_flag == 1:
        centre = m.expected[0] * np.exp(-np.concatenate([[0], m.z[0, :-1].cumsum()]))
        centre[-1] /= 1 - np.exp(-m.z[0, -1])
    if s.phases["n"] > 0:
        value += normal(np.log(m.n[0] / centre), *s.n_prior) + s.n_prior[0] * np.log(centre).sum()
    return value + 1000 * (np.maximum(m.full.max(axis=2) - s.highest_f, 0) ** 2).sum()
