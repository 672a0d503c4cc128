import pytest

from analysis_py.errors import UsageError
from analysis_py.warehouse.publish_postgres import passwords_in


@pytest.mark.parametrize(
    ("rest", "passwords"),
    [
        ("/db", set()),
        ("me@host:5432/db?sslmode=require", set()),
        ("me:p%40ss@[::1]:5432/db", {"p%40ss", "p@ss"}),
        ("me:a?b:c@host/db", {"a?b:c"}),
        ("host:5432/db?user=me@corp&password=secret", {"secret"}),
    ],
)
def test_passwords_are_found_wherever_a_url_can_hold_them(rest, passwords):
    assert set(passwords_in(f"postgresql://{rest}")) == passwords


@pytest.mark.parametrize(
    "password", ["hunter@2", "hunter/2", "hunter/2?a=b", "hunter@2?a=b", "hunter%2", "hunter[/]"]
)
def test_a_password_that_would_be_read_as_a_host_or_port_is_refused(password):
    with pytest.raises(UsageError, match="percent-encoded") as refusal:
        passwords_in(f"postgresql://me:{password}@host/db")
    assert "hunter" not in str(refusal.value)
