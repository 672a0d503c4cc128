"""One module per command, with `configure(parser)` and `run(args)`.

A module's docstring is its help. Heavy imports go inside `run`, so `--help` stays quick.
"""
