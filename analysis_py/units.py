"""Conversions between units."""

KG_PER_LB = 0.45359237
