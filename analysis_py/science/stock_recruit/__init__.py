"""Stock-recruit curves, their likelihoods and the checks of a fit."""
