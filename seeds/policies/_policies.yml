seeds:
  - name: shipped_policies
    description: The harvest policies of the reports, and the variants that wtg-2026 compares.
    config:
      column_types:
        first_year: integer
        target_f: double
        fmsy_fraction: double
        fixed_fmsy: double
        reestimate_fmsy: boolean
        limit_fraction: double
        p_star: double
        max_tac_change: double
        p_star_waives_tac_change: boolean
        bias_correct_alpha: boolean
  - name: risk_analyses
    description: The simulations that each build runs; analysis_py/settings/risk.py has the columns.
