# Named for the shipped walleye fit, this takes its place and adds the shipped ensemble.
extends: _erie_walleye_ensemble
