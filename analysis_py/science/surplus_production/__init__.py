"""The state-space Bayesian Schaefer model of CMSY++ (Froese et al. 2023)."""
