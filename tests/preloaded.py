"""What the server of processes.py loads once for all its forks.

Nothing here may start worker threads, which a fork would lack. BlackJAX's import does, and so
does dbt's static parser.
"""

import gc
import os
import tempfile
from importlib import import_module
from pathlib import Path

from dbt.cli.main import dbtRunner
from dbt_common.tests import enable_test_caching

LIBRARIES = ("great_expectations", "jax.numpy", "optax", "pyarrow.dataset", "scipy.stats")
# dbt makes much of its own code, and parses its own macros, when it first needs them.
PROJECT = {
    "dbt_project.yml": "{name: a, profile: a, flags: {send_anonymous_usage_stats: false}}",
    "profiles.yml": "a: {target: a, outputs: {a: {type: duckdb}}}",
    "seeds/a.csv": "n\n1\n",
    "models/b.sql": "from {{ ref('a') }}",
    "models/b.yml": "{models: [{name: b, columns: [{name: n, data_tests: [unique]}]}],"
    " sources: [{name: c, tables: [{name: c}]}]}",
}

os.environ["GX_ANALYTICS_ENABLED"] = "false"
gc.set_threshold(50_000)
for name in LIBRARIES:
    import_module(name)
enable_test_caching()
with tempfile.TemporaryDirectory() as folder:
    for name, text in PROJECT.items():
        Path(folder, name).parent.mkdir(exist_ok=True)
        Path(folder, name).write_text(text)
    call = ["parse", "--project-dir", folder, "--profiles-dir", folder, "--no-static-parser"]
    call += ["--log-level", "none", "--log-level-file", "none"]
    # Twice, as the second reads what the first has kept.
    for _ in range(2):
        assert dbtRunner().invoke(call).success
gc.freeze()
