exposures:
  - name: assessment_report
    label: Assessment report
    type: dashboard
    description: The offline HTML page that `percid report` writes for the committee.
    owner: &owner
      name: percid
    depends_on:
      [ref('age_composition'), ref('agency_harvest'), ref('assessments'), ref('assumptions'),
       ref('catch_at_age_aic'), ref('catch_at_age_convergence'), ref('catch_at_age_hindcasts'),
       ref('catch_at_age_leave_out'), ref('catch_at_age_self_tests'),
       ref('age_keys'), ref('harvest_sampling'), ref('size_at_age'), ref('survey_catch_rates'), ref('survey_strata'),
       ref('catch_at_age_residuals'), ref('catch_at_age_retrospective'), ref('combined_quota'),
       ref('creel_estimates'), ref('grid_totals'), ref('lake_outlines'),
       ref('control_rule_curves'), ref('cpue'), ref('data_quality'), ref('dim_agency'), ref('dim_gear'),
       ref('dim_lake'), ref('dim_report'), ref('dim_species'), ref('dim_stock'), ref('errata'),
       ref('ensemble_members'), ref('ensemble_summary'),
       ref('estimate_comparison'), ref('estimates'), ref('fct_allocation'), ref('fct_catch_rate'), ref('fct_effort'),
       ref('fct_harvest'), ref('fct_harvest_at_age'), ref('fct_mean_age'), ref('fct_survey_index'),
       ref('growth_curves'), ref('growth_observed'), ref('harvest_policies'), ref('life_history_fits'),
       ref('maturity_curves'), ref('maturity_observed'), ref('mean_age'), ref('mortality_estimators'),
       ref('msy_advice'), ref('natural_mortality'), ref('perch_table_1_1'), ref('perch_table_1_2'),
       ref('perch_table_1_3'), ref('perch_table_1_4'), ref('perch_table_1_5'), ref('perch_table_1_6'),
       ref('perch_table_1_7'), ref('printed_tables'), ref('production_diagnostics'), ref('production_fits'),
       ref('production_retrospective'), ref('production_status'), ref('published_estimates'), ref('rah'),
       ref('rah_by_age'), ref('rah_by_jurisdiction'), ref('reconciliation'), ref('recruitment_forecasts'),
       ref('recruitment_points'), ref('recruitment_regressions'), ref('reference_points'), ref('replaced_rows'),
       ref('net_selectivity'), ref('tag_reporting_range'), ref('tag_returns'),
       ref('strategy_evaluation'), ref('updates_by_age'),
       ref('risk_by_year'), ref('risk_summary'), ref('sport_yardstick'), ref('stock_recruit_curves'),
       ref('stock_recruit_points'), ref('stock_status'), ref('tac_use'), ref('updates'), ref('walleye_table_1'),
       ref('walleye_table_2'),
       ref('walleye_table_3'), ref('walleye_table_4'), ref('walleye_table_5'), ref('walleye_table_6'),
       ref('walleye_table_7'), ref('walleye_table_8'), ref('warehouse_info'), ref('year_class_strength')]

  - name: example_questions
    label: Example questions
    type: analysis
    description: The queries of docs/questions.md, which analysts start from.
    owner: *owner
    depends_on:
      [ref('age_composition'), ref('combined_quota'), ref('cpue'), ref('errata'), ref('estimate_comparison'),
       ref('fct_harvest'), ref('published_estimates'), ref('rah_by_jurisdiction'), ref('rah_by_policy'),
       ref('report_cells'), ref('sport_yardstick'), ref('stock_status'), ref('tac_use')]

  - name: published_tables
    label: BI tools and percid publish
    type: application
    description: >-
      BI tools and `percid publish` read every table of schema main. These are the ones that
      dashboards are usually built on.
    owner: *owner
    depends_on:
      [ref('assessments'), ref('cpue'), ref('data_quality'), ref('estimates'), ref('fct_allocation'), ref('fct_effort'),
       ref('fct_harvest'), ref('fct_harvest_at_age'), ref('fct_survey_index'), ref('mean_age'),
       ref('published_estimates'), ref('rah'), ref('reconciliation'), ref('stock_status')]
