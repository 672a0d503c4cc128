"""Forecasts of recruits from surveys of young fish."""
