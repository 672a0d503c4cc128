# An identity is a relation that must hold among rows, such as parts that sum to their total.
# models/validation/internal/identities.sql works out each comparison's miss, and the most that is
# allowed. Each identity named here expects every miss to be allowed, and some rows to check.
#
# The routine expectations (keys, required columns, known codes, bounds and allowed values) are not
# listed in this folder. They follow from the field dictionary, models/facts/_facts.yml.
table: fct_harvest
identities:
  overlap_harvest: no total beside its own parts
---
table: fct_effort
identities:
  overlap_effort: no total beside its own parts
---
table: fct_harvest_at_age
identities:
  overlap_harvest_at_age: no total beside its own parts
  age_composition: ages that sum to the harvest
---
table: fct_allocation
identities:
  overlap_allocation: no total beside its own parts
  shares: shares that sum to 1
---
table: published_estimates
identities:
  cohort: cohorts that do not grow
---
table: report_cells
identities:
  printed_total: parts that sum to each printed total
  printed_other: rates, percentages and means that follow from their inputs
---
table: errata
identities:
  erratum: errata that each match their cell
