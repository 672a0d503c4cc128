import pytest

NINEFOLD = ["&a0 [x, x, x, x, x, x, x, x, x]"]
NINEFOLD += [f"&a{each + 1} [{', '.join([f'*a{each}'] * 9)}]" for each in range(11)]
BILLIONS = f"[{', '.join(NINEFOLD)}]"
DOUBLED = "".join(f"m{each + 1}: &m{each + 1} {{<<: [*m{each}, *m{each}]}}\n" for each in range(40))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (f"? {BILLIONS}\n: 1", "line 2: a key must be a scalar"),
        (f"caveat: {BILLIONS}", "more than 100,000 values"),
        (f"m0: &m0 {{x: 1}}\n{DOUBLED}", "more than 100,000 values"),
        ("caveat: &loop [*loop]", "more than 100,000 values"),
        (f"caveat: [&long {'x' * 10_000}{', *long' * 600}]", "5,000,000 characters"),
    ],
    ids=["as a key", "as a value", "merged", "of itself", "of long text"],
)
def test_an_alias_counts_as_all_that_it_stands_for(refusal, settings, message):
    assert message in refusal({"a.yml": f"model: life_history\n{settings}"})
