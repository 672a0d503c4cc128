# What commit 7c55187 offers. Written by record.py: do not edit.
commands:
  --version: {takes_value: false}
  advise:
    in_order: [STOCK]
    requires: [STOCK]
    --policy: {takes_value: true}
    --f: {takes_value: true}
    --previous-tac: {takes_value: true}
    --basis: {takes_value: true, choices: [published, refit]}
    --year: {takes_value: true}
    --assessment: {takes_value: true}
    --policies: {takes_value: true}
    --format: {takes_value: true, choices: [table, csv, json], default: table}
    --db: {takes_value: true, default: percid.duckdb}
  assess:
    in_order: [DIR]
    requires: [DIR, --out]
    --retro: {takes_value: true}
    --out: {takes_value: true}
  build:
    --data: {takes_value: true}
    --db: {takes_value: true, default: percid.duckdb}
  check:
    in_order: [DIR]
    requires: [DIR]
    --out: {takes_value: true}
  import:
    asap:
      in_order: [FILE]
      requires: [FILE, --out]
      --out: {takes_value: true}
    lowestoft:
      in_order: [DIR]
      requires: [DIR, --out]
      --out: {takes_value: true}
    cmsy:
      in_order: [CATCH, ID]
      requires: [CATCH, ID, --stock, --out]
      --stock: {takes_value: true}
      --out: {takes_value: true}
  init: {in_order: [DIR], requires: [DIR]}
  publish:
    in_order: [TARGET]
    requires: [TARGET]
    --format: {takes_value: true, choices: [parquet, csv]}
    --schema: {takes_value: true}
    --db: {takes_value: true, default: percid.duckdb}
  report:
    --out: {takes_value: true, default: report.html}
    --db: {takes_value: true, default: percid.duckdb}
  simulate:
    in_order: [STOCK]
    requires: [STOCK]
    --policy: {takes_value: true, repeats: true}
    --f: {takes_value: true, repeats: true}
    --years: {takes_value: true, default: '10'}
    --runs: {takes_value: true, default: '1000'}
    --seed: {takes_value: true, default: '1'}
    --assessment-cv: {takes_value: true, default: '0.2'}
    --curve: {takes_value: true, default: ricker_lognormal}
    --noise: {takes_value: true, choices: [lognormal, normal, resampled], default: lognormal}
    --target-only: {takes_value: false}
    --by-year: {takes_value: false}
    --basis: {takes_value: true, choices: [published, refit]}
    --year: {takes_value: true}
    --assessment: {takes_value: true}
    --policies: {takes_value: true}
    --format: {takes_value: true, choices: [table, csv, json], default: table}
    --db: {takes_value: true, default: percid.duckdb}
  sql:
    in_order: [QUERY]
    requires: [QUERY]
    --format: {takes_value: true, choices: [table, csv, json], default: table}
    --db: {takes_value: true, default: percid.duckdb}
environment: [PERCID_CACHE, PERCID_SCHEDULER]
settings:
  extends: [_erie_perch_scaa, _manitoba_production, _manitoba_sauger_production, _manitoba_walleye_production, erie_perch_mu1_scaa, erie_perch_mu2_scaa, erie_perch_mu3_scaa, erie_perch_mu4_scaa, erie_walleye_scaa, erie_walleye_schaefer, manitoba_sauger_lake_delivery, manitoba_sauger_lake_delivery_since_1970, manitoba_sauger_lake_index_net, manitoba_sauger_narrows_delivery, manitoba_sauger_north_delivery, manitoba_sauger_north_index_net, manitoba_sauger_south_delivery, manitoba_sauger_south_index_net, manitoba_walleye_lake_delivery, manitoba_walleye_lake_index_net, manitoba_walleye_life_history, manitoba_walleye_narrows_delivery, manitoba_walleye_north_delivery, manitoba_walleye_north_index_net, manitoba_walleye_south_delivery, manitoba_walleye_south_index_net]
  catch_at_age:
    (top): {requires: [assessment_id, model, stock_id, ages, fleets]}
    assessment_id: {takes: [<str>]}
    model: {takes: [<str>]}
    stock_id: {takes: [<str>]}
    indicative: {takes: [<bool>], default: false}
    simulated: {takes: [<bool>], default: false}
    only_with_data: {takes: [<bool>], default: false}
    caveat: {takes: [<str>, null], default: null}
    ages: {requires: [first, last]}
    ages.first: {takes: [<int>]}
    ages.last: {takes: [<int>]}
    years: {default: {}}
    years.first: {takes: [<int>, null], default: null}
    years.last: {takes: [<int>, null], default: null}
    spawning_time.*[]: {takes: [<float>]}
    spawning_time: {default: {'0': [0.0]}}
    f_before_spawning.*[]: {takes: [<float>]}
    f_before_spawning: {takes: [null], default: null}
    report: {default: {}}
    report.ages: {default: {}}
    report.ages.first: {takes: [<int>, null], default: null}
    report.ages.last: {takes: [<int>, null], default: null}
    report.f_ages: {takes: [null], default: null}
    report.f_ages.first: {takes: [<int>, null], default: null}
    report.f_ages.last: {takes: [<int>, null], default: null}
    report.f_weighting: {takes: [none, numbers, biomass], default: none}
    report.numbers_unit: {takes: [<str>], default: fish}
    report.weight_unit: {takes: [<str>], default: kg}
    report.spawning_unit: {takes: [<str>, null], default: null}
    fleets.*: {}
    fleets.*.agency[]: {takes: [<str>]}
    fleets.*.agency: {takes: [null], default: null}
    fleets.*.gear[]: {takes: [<str>]}
    fleets.*.gear: {takes: [null], default: null}
    fleets.*.management_unit[]: {takes: [<int>]}
    fleets.*.management_unit: {takes: [null], default: null}
    fleets.*.years: {default: {}}
    fleets.*.years.first: {takes: [<int>, null], default: null}
    fleets.*.years.last: {takes: [<int>, null], default: null}
    fleets.*.ages: {default: {}}
    fleets.*.ages.first: {takes: [<int>, null], default: null}
    fleets.*.ages.last: {takes: [<int>, null], default: null}
    fleets.*.harvest: {default: {}}
    fleets.*.harvest.lambda: {takes: [<float>], default: 1.0}
    fleets.*.harvest.measure: {takes: [numbers, weight], default: numbers}
    fleets.*.harvest.sd.*: {takes: [<float>]}
    fleets.*.harvest.sd: {default: {'0': 0.1}}
    fleets.*.harvest.offset: {takes: [<float>], default: 0.0}
    fleets.*.effort: {takes: [null], default: null}
    fleets.*.effort.lambda: {takes: [<float>], default: 1.0}
    fleets.*.effort.sd: {takes: [<float>], default: 0.15}
    fleets.*.effort.sum_to_zero: {takes: [<bool>], default: false}
    fleets.*.effort.gear[]: {takes: [<str>]}
    fleets.*.effort.gear: {takes: [null], default: null}
    fleets.*.catchability: {default: {}}
    fleets.*.catchability.lambda: {takes: [<float>], default: 1.0}
    fleets.*.catchability.form: {takes: [constant, blocks, random_walk], default: constant}
    fleets.*.catchability.first: {default: {}}
    fleets.*.catchability.first.lambda: {takes: [<float>], default: 1.0}
    fleets.*.catchability.first.start: {takes: [<float>, null], default: null}
    fleets.*.catchability.first.estimate: {takes: [<bool>], default: true}
    fleets.*.catchability.first.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.catchability.changes[]: {takes: [<int>]}
    fleets.*.catchability.changes: {default: []}
    fleets.*.catchability.sd: {takes: [<float>], default: 0.1}
    fleets.*.catchability.step: {takes: [year, observation], default: year}
    fleets.*.catchability.sum_to_zero: {takes: [<bool>], default: false}
    fleets.*.fishing_mortality: {default: {}}
    fleets.*.fishing_mortality.lambda: {takes: [<float>], default: 1.0}
    fleets.*.fishing_mortality.first: {default: {}}
    fleets.*.fishing_mortality.first.lambda: {takes: [<float>], default: 1.0}
    fleets.*.fishing_mortality.first.start: {takes: [<float>, null], default: null}
    fleets.*.fishing_mortality.first.estimate: {takes: [<bool>], default: true}
    fleets.*.fishing_mortality.first.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.fishing_mortality.constant: {takes: [<bool>], default: false}
    fleets.*.fishing_mortality.step_sd: {takes: [<float>, null], default: null}
    fleets.*.fishing_mortality.gap_sd: {takes: [<float>], default: 0.25}
    fleets.*.composition: {default: {}}
    fleets.*.composition.lambda: {takes: [<float>], default: 1.0}
    fleets.*.composition.likelihood: {takes: [multinomial, lognormal], default: multinomial}
    fleets.*.composition.measure: {takes: [numbers, weight], default: numbers}
    fleets.*.composition.sample_size.*: {takes: [<float>]}
    fleets.*.composition.sample_size: {default: {'0': 50.0}}
    fleets.*.composition.sd.*: {takes: [<float>]}
    fleets.*.composition.sd: {default: {'0': 0.3}}
    fleets.*.composition.offset: {takes: [<float>], default: 0.0}
    fleets.*.mean_age: {takes: [null], default: null}
    fleets.*.mean_age.lambda: {takes: [<float>], default: 1.0}
    fleets.*.mean_age.sd.*: {takes: [<float>]}
    fleets.*.mean_age.sd: {default: {'0': 0.07}}
    fleets.*.selectivity: {default: {}}
    fleets.*.selectivity.form: {takes: [by_age, logistic, double_logistic], default: logistic}
    fleets.*.selectivity.values.*: {}
    fleets.*.selectivity.values.*.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.values.*.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.values.*.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.values.*.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.values: {default: {}}
    fleets.*.selectivity.maximum: {takes: [<float>, null], default: null}
    fleets.*.selectivity.age_50: {default: {}}
    fleets.*.selectivity.age_50.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.age_50.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.age_50.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.age_50.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.width: {default: {}}
    fleets.*.selectivity.width.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.width.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.width.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.width.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.falling_age_50: {default: {}}
    fleets.*.selectivity.falling_age_50.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.falling_age_50.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.falling_age_50.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.falling_age_50.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.falling_width: {default: {}}
    fleets.*.selectivity.falling_width.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.falling_width.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.falling_width.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.falling_width.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.name: {takes: [<str>, null], default: null}
    fleets.*.selectivity.same_as: {takes: [<str>, null], default: null}
    fleets.*.selectivity.changes.*: {}
    fleets.*.selectivity.changes.*.form: {takes: [by_age, logistic, double_logistic], default: logistic}
    fleets.*.selectivity.changes.*.values.*: {}
    fleets.*.selectivity.changes.*.values.*.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.changes.*.values.*.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.values.*.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.changes.*.values.*.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.values: {default: {}}
    fleets.*.selectivity.changes.*.maximum: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.age_50: {default: {}}
    fleets.*.selectivity.changes.*.age_50.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.changes.*.age_50.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.age_50.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.changes.*.age_50.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.width: {default: {}}
    fleets.*.selectivity.changes.*.width.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.changes.*.width.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.width.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.changes.*.width.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.falling_age_50: {default: {}}
    fleets.*.selectivity.changes.*.falling_age_50.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.changes.*.falling_age_50.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.falling_age_50.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.changes.*.falling_age_50.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.falling_width: {default: {}}
    fleets.*.selectivity.changes.*.falling_width.lambda: {takes: [<float>], default: 1.0}
    fleets.*.selectivity.changes.*.falling_width.start: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.falling_width.estimate: {takes: [<bool>], default: true}
    fleets.*.selectivity.changes.*.falling_width.prior_sd: {takes: [<float>, null], default: null}
    fleets.*.selectivity.changes.*.name: {takes: [<str>, null], default: null}
    fleets.*.selectivity.changes.*.same_as: {takes: [<str>, null], default: null}
    fleets.*.selectivity.changes: {default: {}}
    fleets.*.discards: {requires: [gear, released, release_mortality], takes: [null], default: null}
    fleets.*.discards.gear[]: {takes: [<str>]}
    fleets.*.discards.released.*[]: {takes: [<float>]}
    fleets.*.discards.release_mortality: {takes: [<float>]}
    fleets.*.discards.total: {default: {}}
    fleets.*.discards.total.lambda: {takes: [<float>], default: 1.0}
    fleets.*.discards.total.measure: {takes: [numbers, weight], default: numbers}
    fleets.*.discards.total.sd.*: {takes: [<float>]}
    fleets.*.discards.total.sd: {default: {'0': 0.1}}
    fleets.*.discards.total.offset: {takes: [<float>], default: 0.0}
    fleets.*.discards.composition: {default: {}}
    fleets.*.discards.composition.lambda: {takes: [<float>], default: 1.0}
    fleets.*.discards.composition.likelihood: {takes: [multinomial, lognormal], default: multinomial}
    fleets.*.discards.composition.measure: {takes: [numbers, weight], default: numbers}
    fleets.*.discards.composition.sample_size.*: {takes: [<float>]}
    fleets.*.discards.composition.sample_size: {default: {'0': 50.0}}
    fleets.*.discards.composition.sd.*: {takes: [<float>]}
    fleets.*.discards.composition.sd: {default: {'0': 0.3}}
    fleets.*.discards.composition.offset: {takes: [<float>], default: 0.0}
    surveys.*: {}
    surveys.*.series: {takes: [<str>, null], default: null}
    surveys.*.report_id: {takes: [<str>, null], default: null}
    surveys.*.ages: {default: {}}
    surveys.*.ages.first: {takes: [<int>, null], default: null}
    surveys.*.ages.last: {takes: [<int>, null], default: null}
    surveys.*.timing: {takes: [<float>, mean], default: 0.5}
    surveys.*.index: {default: {}}
    surveys.*.index.lambda: {takes: [<float>], default: 1.0}
    surveys.*.index.measure: {takes: [numbers, weight], default: numbers}
    surveys.*.index.sd.*: {takes: [<float>]}
    surveys.*.index.sd: {default: {'0': 0.3}}
    surveys.*.index.offset: {takes: [<float>], default: 0.0}
    surveys.*.catchability: {default: {}}
    surveys.*.catchability.lambda: {takes: [<float>], default: 1.0}
    surveys.*.catchability.form: {takes: [constant, blocks, random_walk], default: constant}
    surveys.*.catchability.first: {default: {}}
    surveys.*.catchability.first.lambda: {takes: [<float>], default: 1.0}
    surveys.*.catchability.first.start: {takes: [<float>, null], default: null}
    surveys.*.catchability.first.estimate: {takes: [<bool>], default: true}
    surveys.*.catchability.first.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.catchability.changes[]: {takes: [<int>]}
    surveys.*.catchability.changes: {default: []}
    surveys.*.catchability.sd: {takes: [<float>], default: 0.1}
    surveys.*.catchability.step: {takes: [year, observation], default: year}
    surveys.*.catchability.sum_to_zero: {takes: [<bool>], default: false}
    surveys.*.composition: {default: {}}
    surveys.*.composition.lambda: {takes: [<float>], default: 1.0}
    surveys.*.composition.likelihood: {takes: [multinomial, lognormal], default: multinomial}
    surveys.*.composition.measure: {takes: [numbers, weight], default: numbers}
    surveys.*.composition.sample_size.*: {takes: [<float>]}
    surveys.*.composition.sample_size: {default: {'0': 50.0}}
    surveys.*.composition.sd.*: {takes: [<float>]}
    surveys.*.composition.sd: {default: {'0': 0.3}}
    surveys.*.composition.offset: {takes: [<float>], default: 0.0}
    surveys.*.selectivity: {takes: [null], default: null}
    surveys.*.selectivity.form: {takes: [by_age, logistic, double_logistic], default: logistic}
    surveys.*.selectivity.values.*: {}
    surveys.*.selectivity.values.*.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.values.*.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.values.*.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.values.*.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.values: {default: {}}
    surveys.*.selectivity.maximum: {takes: [<float>, null], default: null}
    surveys.*.selectivity.age_50: {default: {}}
    surveys.*.selectivity.age_50.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.age_50.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.age_50.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.age_50.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.width: {default: {}}
    surveys.*.selectivity.width.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.width.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.width.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.width.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.falling_age_50: {default: {}}
    surveys.*.selectivity.falling_age_50.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.falling_age_50.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.falling_age_50.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.falling_age_50.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.falling_width: {default: {}}
    surveys.*.selectivity.falling_width.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.falling_width.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.falling_width.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.falling_width.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.name: {takes: [<str>, null], default: null}
    surveys.*.selectivity.same_as: {takes: [<str>, null], default: null}
    surveys.*.selectivity.changes.*: {}
    surveys.*.selectivity.changes.*.form: {takes: [by_age, logistic, double_logistic], default: logistic}
    surveys.*.selectivity.changes.*.values.*: {}
    surveys.*.selectivity.changes.*.values.*.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.changes.*.values.*.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.values.*.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.changes.*.values.*.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.values: {default: {}}
    surveys.*.selectivity.changes.*.maximum: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.age_50: {default: {}}
    surveys.*.selectivity.changes.*.age_50.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.changes.*.age_50.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.age_50.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.changes.*.age_50.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.width: {default: {}}
    surveys.*.selectivity.changes.*.width.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.changes.*.width.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.width.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.changes.*.width.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.falling_age_50: {default: {}}
    surveys.*.selectivity.changes.*.falling_age_50.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.changes.*.falling_age_50.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.falling_age_50.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.changes.*.falling_age_50.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.falling_width: {default: {}}
    surveys.*.selectivity.changes.*.falling_width.lambda: {takes: [<float>], default: 1.0}
    surveys.*.selectivity.changes.*.falling_width.start: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.falling_width.estimate: {takes: [<bool>], default: true}
    surveys.*.selectivity.changes.*.falling_width.prior_sd: {takes: [<float>, null], default: null}
    surveys.*.selectivity.changes.*.name: {takes: [<str>, null], default: null}
    surveys.*.selectivity.changes.*.same_as: {takes: [<str>, null], default: null}
    surveys.*.selectivity.changes: {default: {}}
    surveys: {default: {}}
    recruit_indices.*: {}
    recruit_indices.*.lambda: {takes: [<float>], default: 1.0}
    recruit_indices.*.series: {takes: [<str>, null], default: null}
    recruit_indices.*.report_id: {takes: [<str>, null], default: null}
    recruit_indices.*.earlier_reports: {takes: [<bool>], default: false}
    recruit_indices.*.age: {takes: [<int>, null], default: null}
    recruit_indices.*.sd.*: {takes: [<float>]}
    recruit_indices.*.sd: {default: {'0': 0.5}}
    recruit_indices.*.offset: {takes: [<float>], default: 0.0}
    recruit_indices.*.power: {default: {start: 1.0, estimate: false}}
    recruit_indices.*.power.lambda: {takes: [<float>], default: 1.0}
    recruit_indices.*.power.start: {takes: [<float>, null], default: null}
    recruit_indices.*.power.estimate: {takes: [<bool>], default: true}
    recruit_indices.*.power.prior_sd: {takes: [<float>, null], default: null}
    recruit_indices: {default: {}}
    new_series: {takes: [null], default: null}
    new_series.survey: {default: {}}
    new_series.survey.series: {takes: [<str>, null], default: null}
    new_series.survey.report_id: {takes: [<str>, null], default: null}
    new_series.survey.ages: {default: {}}
    new_series.survey.ages.first: {takes: [<int>, null], default: null}
    new_series.survey.ages.last: {takes: [<int>, null], default: null}
    new_series.survey.timing: {takes: [<float>, mean], default: 0.5}
    new_series.survey.index: {default: {}}
    new_series.survey.index.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.index.measure: {takes: [numbers, weight], default: numbers}
    new_series.survey.index.sd.*: {takes: [<float>]}
    new_series.survey.index.sd: {default: {'0': 0.3}}
    new_series.survey.index.offset: {takes: [<float>], default: 0.0}
    new_series.survey.catchability: {default: {}}
    new_series.survey.catchability.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.catchability.form: {takes: [constant, blocks, random_walk], default: constant}
    new_series.survey.catchability.first: {default: {}}
    new_series.survey.catchability.first.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.catchability.first.start: {takes: [<float>, null], default: null}
    new_series.survey.catchability.first.estimate: {takes: [<bool>], default: true}
    new_series.survey.catchability.first.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.catchability.changes[]: {takes: [<int>]}
    new_series.survey.catchability.changes: {default: []}
    new_series.survey.catchability.sd: {takes: [<float>], default: 0.1}
    new_series.survey.catchability.step: {takes: [year, observation], default: year}
    new_series.survey.catchability.sum_to_zero: {takes: [<bool>], default: false}
    new_series.survey.composition: {default: {}}
    new_series.survey.composition.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.composition.likelihood: {takes: [multinomial, lognormal], default: multinomial}
    new_series.survey.composition.measure: {takes: [numbers, weight], default: numbers}
    new_series.survey.composition.sample_size.*: {takes: [<float>]}
    new_series.survey.composition.sample_size: {default: {'0': 50.0}}
    new_series.survey.composition.sd.*: {takes: [<float>]}
    new_series.survey.composition.sd: {default: {'0': 0.3}}
    new_series.survey.composition.offset: {takes: [<float>], default: 0.0}
    new_series.survey.selectivity: {takes: [null], default: null}
    new_series.survey.selectivity.form: {takes: [by_age, logistic, double_logistic], default: logistic}
    new_series.survey.selectivity.values.*: {}
    new_series.survey.selectivity.values.*.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.values.*.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.values.*.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.values.*.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.values: {default: {}}
    new_series.survey.selectivity.maximum: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.age_50: {default: {}}
    new_series.survey.selectivity.age_50.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.age_50.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.age_50.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.age_50.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.width: {default: {}}
    new_series.survey.selectivity.width.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.width.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.width.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.width.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.falling_age_50: {default: {}}
    new_series.survey.selectivity.falling_age_50.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.falling_age_50.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.falling_age_50.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.falling_age_50.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.falling_width: {default: {}}
    new_series.survey.selectivity.falling_width.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.falling_width.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.falling_width.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.falling_width.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.name: {takes: [<str>, null], default: null}
    new_series.survey.selectivity.same_as: {takes: [<str>, null], default: null}
    new_series.survey.selectivity.changes.*: {}
    new_series.survey.selectivity.changes.*.form: {takes: [by_age, logistic, double_logistic], default: logistic}
    new_series.survey.selectivity.changes.*.values.*: {}
    new_series.survey.selectivity.changes.*.values.*.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.changes.*.values.*.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.values.*.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.changes.*.values.*.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.values: {default: {}}
    new_series.survey.selectivity.changes.*.maximum: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.age_50: {default: {}}
    new_series.survey.selectivity.changes.*.age_50.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.changes.*.age_50.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.age_50.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.changes.*.age_50.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.width: {default: {}}
    new_series.survey.selectivity.changes.*.width.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.changes.*.width.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.width.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.changes.*.width.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.falling_age_50: {default: {}}
    new_series.survey.selectivity.changes.*.falling_age_50.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.changes.*.falling_age_50.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.falling_age_50.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.changes.*.falling_age_50.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.falling_width: {default: {}}
    new_series.survey.selectivity.changes.*.falling_width.lambda: {takes: [<float>], default: 1.0}
    new_series.survey.selectivity.changes.*.falling_width.start: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.falling_width.estimate: {takes: [<bool>], default: true}
    new_series.survey.selectivity.changes.*.falling_width.prior_sd: {takes: [<float>, null], default: null}
    new_series.survey.selectivity.changes.*.name: {takes: [<str>, null], default: null}
    new_series.survey.selectivity.changes.*.same_as: {takes: [<str>, null], default: null}
    new_series.survey.selectivity.changes: {default: {}}
    new_series.recruit_index: {default: {}}
    new_series.recruit_index.lambda: {takes: [<float>], default: 1.0}
    new_series.recruit_index.series: {takes: [<str>, null], default: null}
    new_series.recruit_index.report_id: {takes: [<str>, null], default: null}
    new_series.recruit_index.earlier_reports: {takes: [<bool>], default: false}
    new_series.recruit_index.age: {takes: [<int>, null], default: null}
    new_series.recruit_index.sd.*: {takes: [<float>]}
    new_series.recruit_index.sd: {default: {'0': 0.5}}
    new_series.recruit_index.offset: {takes: [<float>], default: 0.0}
    new_series.recruit_index.power: {default: {start: 1.0, estimate: false}}
    new_series.recruit_index.power.lambda: {takes: [<float>], default: 1.0}
    new_series.recruit_index.power.start: {takes: [<float>, null], default: null}
    new_series.recruit_index.power.estimate: {takes: [<bool>], default: true}
    new_series.recruit_index.power.prior_sd: {takes: [<float>, null], default: null}
    recruitment: {default: {}}
    recruitment.lambda: {takes: [<float>], default: 1.0}
    recruitment.sd.*: {takes: [<float>]}
    recruitment.sd: {default: {'0': 1.0}}
    recruitment.deviations: {takes: [<bool>], default: true}
    recruitment.sum_to_zero: {takes: [<bool>], default: true}
    recruitment.unfished: {default: {}}
    recruitment.unfished.lambda: {takes: [<float>], default: 1.0}
    recruitment.unfished.start: {takes: [<float>, null], default: null}
    recruitment.unfished.estimate: {takes: [<bool>], default: true}
    recruitment.unfished.prior_sd: {takes: [<float>, null], default: null}
    recruitment.unfished_is: {takes: [recruits, spawning_biomass], default: recruits}
    recruitment.steepness: {default: {start: 1.0, estimate: false}}
    recruitment.steepness.lambda: {takes: [<float>], default: 1.0}
    recruitment.steepness.start: {takes: [<float>, null], default: null}
    recruitment.steepness.estimate: {takes: [<bool>], default: true}
    recruitment.steepness.prior_sd: {takes: [<float>, null], default: null}
    recruitment.add_log_expected: {takes: [<bool>], default: false}
    initial_abundance: {default: {}}
    initial_abundance.lambda: {takes: [<float>], default: 1.0}
    initial_abundance.start[]: {takes: [<float>]}
    initial_abundance.start: {takes: [null], default: null}
    initial_abundance.estimate: {takes: [<bool>], default: true}
    initial_abundance.prior: {takes: [none, decline, equilibrium, start], default: decline}
    initial_abundance.sd: {takes: [<float>], default: 1.0}
    initial_abundance.add_log_expected: {takes: [<bool>], default: false}
    highest_f: {takes: [<float>, null], default: null}
    iterate_lambdas: {takes: [<bool>], default: false}
    iterate_sample_sizes: {takes: [mcallister_ianelli, francis, null], default: null}
    peterson_reilly: {takes: [null], default: null}
    peterson_reilly.lambda: {takes: [<float>], default: 1.0}
    peterson_reilly.lag_years: {takes: [<int>], default: 9}
    retrospective_peels: {takes: [<int>], default: 0}
    jitters: {takes: [<int>], default: 0}
    profiles[]: {takes: [<str>]}
    profiles: {default: []}
    sensitivities.*.*: {takes: [<Any>]}
    sensitivities: {default: {}}
  life_history:
    (top): {requires: [assessment_id, stock_id]}
    assessment_id: {takes: [<str>]}
    model: {takes: [life_history], default: life_history}
    stock_id: {takes: [<str>]}
    indicative: {takes: [<bool>], default: false}
    simulated: {takes: [<bool>], default: false}
    only_with_data: {takes: [<bool>], default: false}
    caveat: {takes: [<str>, null], default: null}
    species: {takes: [<str>, null], default: null}
    lake: {takes: [<str>, null], default: null}
    survey: {takes: [<str>, null], default: null}
    first_year: {takes: [<int>, null], default: null}
    last_year: {takes: [<int>, null], default: null}
    recent_years: {takes: [<int>, null], default: null}
    min_fish: {takes: [<int>], default: 20}
    leave_out_flagged: {takes: [<bool>], default: true}
    seed: {takes: [<int>], default: 1}
    growth: {default: {}}
    growth.linf_mm: {requires: [mean, sd], takes: [null], default: null}
    growth.linf_mm.mean: {takes: [<float>]}
    growth.linf_mm.sd: {takes: [<float>]}
    growth.l0_mm: {requires: [mean, sd], takes: [null], default: null}
    growth.l0_mm.mean: {takes: [<float>]}
    growth.l0_mm.sd: {takes: [<float>]}
    growth.k_max: {takes: [<float>, null], default: null}
    growth.sigma_max_mm: {takes: [<float>, null], default: null}
    growth.female: {default: {}}
    growth.female.linf_mm: {requires: [mean, sd], takes: [null], default: null}
    growth.female.linf_mm.mean: {takes: [<float>]}
    growth.female.linf_mm.sd: {takes: [<float>]}
    growth.female.l0_mm: {requires: [mean, sd], takes: [null], default: null}
    growth.female.l0_mm.mean: {takes: [<float>]}
    growth.female.l0_mm.sd: {takes: [<float>]}
    growth.female.k_max: {takes: [<float>, null], default: null}
    growth.female.sigma_max_mm: {takes: [<float>, null], default: null}
    growth.male: {default: {}}
    growth.male.linf_mm: {requires: [mean, sd], takes: [null], default: null}
    growth.male.linf_mm.mean: {takes: [<float>]}
    growth.male.linf_mm.sd: {takes: [<float>]}
    growth.male.l0_mm: {requires: [mean, sd], takes: [null], default: null}
    growth.male.l0_mm.mean: {takes: [<float>]}
    growth.male.l0_mm.sd: {takes: [<float>]}
    growth.male.k_max: {takes: [<float>, null], default: null}
    growth.male.sigma_max_mm: {takes: [<float>, null], default: null}
    maturity: {default: {}}
    maturity.years_to_spawning: {takes: [<float>], default: 0}
    maturity.overdispersed: {takes: [<bool>], default: false}
    maturity.length_bin_mm: {takes: [<float>, null], default: null}
    natural_mortality: {default: {}}
    natural_mortality.max_age: {takes: [<float>, null], default: null}
    natural_mortality.linf_mm: {takes: [<float>, null], default: null}
    natural_mortality.growth_k: {takes: [<float>, null], default: null}
    natural_mortality.t0: {takes: [<float>, null], default: null}
    natural_mortality.age_50: {takes: [<float>, null], default: null}
    natural_mortality.temperature_c: {takes: [<float>, null], default: null}
    natural_mortality.age: {takes: [<float>, null], default: null}
    natural_mortality.length_mm: {takes: [<float>, null], default: null}
    natural_mortality.winf_g: {takes: [<float>, null], default: null}
    natural_mortality.weight_growth_k: {takes: [<float>, null], default: null}
    natural_mortality.dry_weight_g: {takes: [<float>, null], default: null}
    natural_mortality.wet_weight_g: {takes: [<float>, null], default: null}
    natural_mortality.gonadosomatic_index: {takes: [<float>, null], default: null}
    natural_mortality.cv: {takes: [<float>], default: 0}
    natural_mortality.other_estimates.*: {takes: [<float>]}
    natural_mortality.other_estimates: {default: {}}
    natural_mortality.weights.*: {takes: [<float>]}
    natural_mortality.weights: {default: {}}
    natural_mortality.groups[]: {}
    natural_mortality.groups[].max_age: {takes: [<float>, null], default: null}
    natural_mortality.groups[].linf_mm: {takes: [<float>, null], default: null}
    natural_mortality.groups[].growth_k: {takes: [<float>, null], default: null}
    natural_mortality.groups[].t0: {takes: [<float>, null], default: null}
    natural_mortality.groups[].age_50: {takes: [<float>, null], default: null}
    natural_mortality.groups[].temperature_c: {takes: [<float>, null], default: null}
    natural_mortality.groups[].age: {takes: [<float>, null], default: null}
    natural_mortality.groups[].length_mm: {takes: [<float>, null], default: null}
    natural_mortality.groups[].winf_g: {takes: [<float>, null], default: null}
    natural_mortality.groups[].weight_growth_k: {takes: [<float>, null], default: null}
    natural_mortality.groups[].dry_weight_g: {takes: [<float>, null], default: null}
    natural_mortality.groups[].wet_weight_g: {takes: [<float>, null], default: null}
    natural_mortality.groups[].gonadosomatic_index: {takes: [<float>, null], default: null}
    natural_mortality.groups[].sex: {takes: [female, male, null], default: null}
    natural_mortality.groups[].area: {takes: [<str>, null], default: null}
    natural_mortality.groups: {default: []}
    year_classes: {default: {}}
    year_classes.youngest_age: {takes: [<int>], default: 4}
    year_classes.oldest_age: {takes: [<int>], default: 10}
    year_classes.span: {takes: [<float>], default: 0.65}
    year_classes.series: {takes: [<str>, null], default: null}
  surplus_production:
    (top): {requires: [assessment_id, model, stock_id, index, priors]}
    assessment_id: {takes: [<str>]}
    model: {takes: [<str>]}
    stock_id: {takes: [<str>]}
    indicative: {takes: [<bool>], default: false}
    simulated: {takes: [<bool>], default: false}
    only_with_data: {takes: [<bool>], default: false}
    caveat: {takes: [<str>, null], default: null}
    area: {takes: [<str>, null], default: null}
    first_year: {takes: [<int>, null], default: null}
    last_year: {takes: [<int>, null], default: null}
    catch_unit: {takes: [kg, t, lb, fish], default: kg}
    index: {}
    index.series: {takes: [<str>, null], default: null}
    index.report_id: {takes: [<str>, null], default: null}
    index.gear: {takes: [<str>, null], default: null}
    index.agency: {takes: [<str>, null], default: null}
    index.name: {takes: [<str>, null], default: null}
    index.first_year: {takes: [<int>, null], default: null}
    index.is_biomass: {takes: [<bool>], default: false}
    index.effort_creep_percent: {takes: [<float>], default: 0}
    priors: {}
    priors.resilience: {takes: [high, medium, low, very_low, null], default: null}
    priors.r[]: {takes: [<float>]}
    priors.r: {takes: [null], default: null}
    priors.carrying_capacity[]: {takes: [<float>]}
    priors.carrying_capacity: {takes: [null], default: null}
    priors.start_depletion[]: {takes: [<float>]}
    priors.start_depletion: {takes: [null], default: null}
    priors.intermediate_year: {takes: [<int>, null], default: null}
    priors.intermediate_depletion[]: {takes: [<float>]}
    priors.intermediate_depletion: {takes: [null], default: null}
    priors.end_depletion[]: {takes: [<float>]}
    priors.end_depletion: {takes: [null], default: null}
    retrospective_peels: {takes: [<int>], default: 0}
    seed: {takes: [<int>], default: 1}
data folder:
  harvest:
    requires: [species, lake, year, harvest_fish or harvest_kg or harvest_lb]
    key: [species, lake, year, management_unit, agency, gear]
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      year: {times 1: [fishingyear, year, yr]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      agency: {times 1: [agency, jurisdiction]}
      gear: {times 1: [gear, geartype]}
      harvest_fish: {times 1: [harvestfish, harvestn, harvestnumber, harvestnumbers]}
      harvest_lb: {times 1: [harvestlb, harvestlbs, harvestpounds]}
      harvest_kg: {times 1: [harvestkg, harvestkgs, harvestkilograms], times 1000: [harvestmetrictons, harvestmt, harvestt, harvesttonne, harvesttonnes]}
  effort:
    requires: [species, lake, year, effort_unit, effort]
    key: [species, lake, year, management_unit, agency, gear]
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      year: {times 1: [fishingyear, year, yr]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      agency: {times 1: [agency, jurisdiction]}
      gear: {times 1: [gear, geartype]}
      effort: {times 1: [effort], angler_hours: [effortanglerhour, effortanglerhours, effortanglerhrs], km: [effortkilometers, effortkilometres, effortkm, effortkms], lifts: [effortlift, effortlifts], rod_hours: [effortrodhour, effortrodhours, effortrodhrs]}
      effort_unit: {times 1: [effortunit, unit, units], choices: {angler_hours: angler_hours, angler hour: angler_hours, angler hrs: angler_hours, rod_hours: rod_hours, rod hour: rod_hours, rod hrs: rod_hours, km: km, kilometres: km, kilometers: km, kms: km, lifts: lifts, lift: lifts}}
  harvest_at_age:
    requires: [species, lake, year, age, harvest_fish]
    key: [species, lake, year, management_unit, agency, gear, age]
    ages_as_columns: harvest_fish
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      year: {times 1: [fishingyear, year, yr]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      agency: {times 1: [agency, jurisdiction]}
      gear: {times 1: [gear, geartype]}
      age: {times 1: [age, ageyears]}
      is_plus_group: {times 1: [isplusgroup, plusgroup], choices: {'true': true, t: true, 'yes': true, y: true, '1': true, '1.0': true, vrai: true, wahr: true, 'false': false, f: false, 'no': false, n: false, '0': false, '0.0': false, faux: false, falsch: false}}
      harvest_fish: {times 1: [harvestfish, harvestn, harvestnumber, harvestnumbers]}
  mean_age:
    requires: [species, lake, year, mean_age_years]
    key: [species, lake, year, management_unit, agency, gear]
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      year: {times 1: [fishingyear, year, yr]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      agency: {times 1: [agency, jurisdiction]}
      gear: {times 1: [gear, geartype]}
      mean_age_years: {times 1: [meanage, meanageyears]}
  catch_rate:
    requires: [species, lake, year, catch_rate_unit, catch_rate]
    key: [species, lake, year, management_unit, agency, gear]
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      year: {times 1: [fishingyear, year, yr]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      agency: {times 1: [agency, jurisdiction]}
      gear: {times 1: [gear, geartype]}
      catch_rate: {times 1: [catchrate]}
      catch_rate_unit: {times 1: [catchrateunit]}
  area_harvest:
    requires: [species, lake, year, area, harvest_kg]
    key: [species, lake, year, area]
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      year: {times 1: [fishingyear, year, yr]}
      area: {times 1: [area]}
      harvest_kg: {times 1: [harvestkg, harvestkgs, harvestkilograms], times 0.45359237: [harvestlb, harvestlbs, harvestpounds], times 1000: [harvestmetrictons, harvestmt, harvestt, harvesttonne, harvesttonnes]}
  survey_index:
    requires: [species, series, year, index_value]
    key: [species, report_id, series, year]
    columns:
      species: {times 1: [species]}
      report_id: {times 1: [reportid]}
      series: {times 1: [series]}
      year: {times 1: [fishingyear, year, yr]}
      lake: {times 1: [lake]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      area: {times 1: [area]}
      age: {times 1: [age, ageyears]}
      index_value: {times 1: [indexvalue, value]}
      index_unit: {times 1: [indexunit]}
      cv: {times 1: [cv]}
  survey_at_age:
    requires: [species, lake, series, year, age, index_value]
    key: [species, lake, series, year, age]
    ages_as_columns: index_value
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      series: {times 1: [series]}
      year: {times 1: [fishingyear, year, yr]}
      age: {times 1: [age, ageyears]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      area: {times 1: [area]}
      is_plus_group: {times 1: [isplusgroup, plusgroup], choices: {'true': true, t: true, 'yes': true, y: true, '1': true, '1.0': true, vrai: true, wahr: true, 'false': false, f: false, 'no': false, n: false, '0': false, '0.0': false, faux: false, falsch: false}}
      index_value: {times 1: [indexvalue, value]}
      index_unit: {times 1: [indexunit]}
      sample_size: {times 1: [samplesize]}
  biology_at_age:
    requires: [stock_id, catch_weight_kg or maturity or natural_mortality or weight_kg]
    key: [stock_id, year, age, applies_to]
    columns:
      stock_id: {times 1: [stock, stockid]}
      year: {times 1: [fishingyear, year, yr]}
      age: {times 1: [age, ageyears]}
      applies_to: {times 1: [appliesto]}
      weight_kg: {times 0.001: [weightg], times 1: [weightkg, weightkgs, weightkilograms], times 0.45359237: [weightlb, weightlbs, weightpounds], times 1000: [weightmetrictons, weightmt, weightt, weighttonne, weighttonnes]}
      catch_weight_kg: {times 0.001: [catchweightg], times 1: [catchweightkg, catchweightkgs, catchweightkilograms], times 0.45359237: [catchweightlb, catchweightlbs, catchweightpounds], times 1000: [catchweightmetrictons, catchweightmt, catchweightt, catchweighttonne, catchweighttonnes]}
      maturity: {times 1: [maturity]}
      natural_mortality: {times 1: [naturalmortality]}
  allocation:
    requires: [species, lake, year, share or tac]
    key: [species, lake, year, management_unit, agency]
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      year: {times 1: [fishingyear, year, yr]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      agency: {times 1: [agency, jurisdiction]}
      share: {times 1: [share]}
      tac: {times 1: [tac], fish: [tacfish, tacnumber, tacnumbers], kg: [tackg, tackgs, tackilograms], lb: [taclb, taclbs, tacpounds]}
      tac_unit: {times 1: [tacunit], choices: {fish: fish, number: fish, numbers: fish, lb: lb, lbs: lb, pounds: lb, kg: kg, kgs: kg, kilograms: kg}}
  fish:
    requires: [species, lake, year, length_mm]
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      year: {times 1: [date, fishingyear, year, yr]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      area: {times 1: [area]}
      survey: {times 1: [survey]}
      set_id: {times 1: [netid, set, setid, tow, towid]}
      mesh_mm: {times 10: [meshcm, meshsizecm], times 25.4: [meshin, meshinches, meshsizein, meshsizeinches], times 1: [meshmm, meshsizemm]}
      length_mm: {times 10: [lengthcm, tlcm, totallengthcm], times 25.4: [lengthin, lengthinches, tlin, tlinches, totallengthin, totallengthinches], times 1: [lengthmm, tlmm, totallengthmm]}
      weight_g: {times 1: [roundweightg, roundweightgrams, weightg, weightgrams], times 1000: [roundweightkg, weightkg], times 453.59237: [roundweightlb, roundweightlbs, weightlb, weightlbs]}
      age: {times 1: [age, ageyears]}
      sex: {times 1: [sex], choices: {female: female, f: female, male: male, m: male, u: null, unk: null, unknown: null, undetermined: null, immature: null, i: null}}
      mature: {times 1: [ismature, mature, maturity], choices: {'true': true, t: true, 'yes': true, y: true, '1': true, '1.0': true, vrai: true, wahr: true, 'false': false, f: false, 'no': false, n: false, '0': false, '0.0': false, faux: false, falsch: false, mature: true, m: true, immature: false, i: false, u: null, unk: null, unknown: null, undetermined: null}}
  assumptions:
    requires: [stock_id, name, value]
    key: [stock_id, name, age]
    columns:
      stock_id: {times 1: [stock, stockid]}
      name: {times 1: [name]}
      age: {times 1: [age, ageyears]}
      value: {times 1: [value]}
      unit: {times 1: [unit]}
      basis: {times 1: [basis]}
  stocks:
    requires: [stock_id, species, lake]
    key: [stock_id]
    columns:
      stock_id: {times 1: [stock, stockid]}
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      first_unit: {times 1: [firstunit]}
      last_unit: {times 1: [lastunit]}
      name: {times 1: [name]}
  codes:
    requires: [dimension, code]
    key: [dimension, code]
    columns:
      dimension: {times 1: [dimension], choices: {species: species, lake: lake, management_unit: management_unit, agency: agency, gear: gear}}
      code: {times 1: [code]}
      name: {times 1: [name]}
  harvest_policies:
    requires: [policy_id, stock_id, rule]
    key: [policy_id, stock_id]
    columns:
      policy_id: {times 1: [policyid]}
      stock_id: {times 1: [stock, stockid]}
      first_year: {times 1: [firstyear]}
      rule: {times 1: [rule]}
      target_f: {times 1: [targetf]}
      fmsy_fraction: {times 1: [fmsyfraction]}
      fixed_fmsy: {times 1: [fixedfmsy]}
      reestimate_fmsy: {times 1: [reestimatefmsy], choices: {'true': true, t: true, 'yes': true, y: true, '1': true, '1.0': true, vrai: true, wahr: true, 'false': false, f: false, 'no': false, n: false, '0': false, '0.0': false, faux: false, falsch: false}}
      sliding_f: {times 1: [slidingf]}
      categories: {times 1: [categories]}
      limit_reference: {times 1: [limitreference]}
      limit_fraction: {times 1: [limitfraction]}
      p_star: {times 1: [pstar]}
      max_tac_change: {times 1: [maxtacchange]}
      p_star_waives_tac_change: {times 1: [pstarwaivestacchange], choices: {'true': true, t: true, 'yes': true, y: true, '1': true, '1.0': true, vrai: true, wahr: true, 'false': false, f: false, 'no': false, n: false, '0': false, '0.0': false, faux: false, falsch: false}}
      stock_recruit_model: {times 1: [stockrecruitmodel]}
      bias_correct_alpha: {times 1: [biascorrectalpha], choices: {'true': true, t: true, 'yes': true, y: true, '1': true, '1.0': true, vrai: true, wahr: true, 'false': false, f: false, 'no': false, n: false, '0': false, '0.0': false, faux: false, falsch: false}}
      rah_unit: {times 1: [rahunit]}
      assessment_id: {times 1: [assessmentid]}
      description: {times 1: [description]}
  deliveries:
    requires: [date, species, form, weight_kg]
    columns:
      fisher: {times 1: [fisher, fisherid, fishername, licence, license]}
      ticket: {times 1: [dcr, receipt, ticket, ticketid]}
      date: {times 1: [date, deliverydate], the day first: [dateddmmyy, dateddmmyyyy, datedmy], the month first: [datemdy, datemmddyy, datemmddyyyy], the year first: [dateymd, dateyymmdd, dateyyyymmdd]}
      lake: {times 1: [lake]}
      shed: {times 1: [packingshed, shed, site]}
      area: {times 1: [area]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      agency: {times 1: [agency, jurisdiction]}
      gear: {times 1: [gear, geartype]}
      species: {times 1: [species]}
      form: {times 1: [form], choices: {round: round, whole: round, green: round, gutted: gutted, dressed: gutted, headless: headless, headless dressed: headless, dressed headless: headless, headless gutted: headless, fillet: fillet, fillets: fillet, filleted: fillet, filet: fillet, filets: fillet}}
      weight_kg: {times 1: [weightkg, weightkgs, weightkilograms], times 0.45359237: [weightlb, weightlbs, weightpounds], times 1000: [weightmetrictons, weightmt, weightt, weighttonne, weighttonnes]}
      record_type: {times 1: [recordtype, saletype, type], choices: {delivery: delivery, dcr: delivery, daily catch record: delivery, private_sale: private_sale, private: private_sale, private sales: private_sale, declaration: declaration, end of season: declaration, end of season declaration: declaration}}
  net_sets:
    requires: [lake, year, set_id]
    key: [survey, lake, year, set_id]
    columns:
      survey: {times 1: [survey]}
      lake: {times 1: [lake]}
      year: {times 1: [date, fishingyear, year, yr]}
      set_id: {times 1: [netid, set, setid, tow, towid]}
      site: {times 1: [site]}
      area: {times 1: [area]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      swept_ha: {times 1: [areasweptha, areaswepthectares, sweptareaha, sweptareahectares, sweptha, swepthectares], times 0.0001: [areasweptm2, sweptaream2, sweptm2]}
  sites:
    requires: [lake, site, area]
    key: [lake, site]
    columns:
      lake: {times 1: [lake]}
      site: {times 1: [shed, site]}
      area: {times 1: [area]}
  targeted_effort:
    requires: [species, lake, year, targeted_effort_km, targeted_harvest_fish or targeted_harvest_kg]
    key: [species, lake, year, management_unit, agency, gear]
    columns:
      species: {times 1: [species]}
      lake: {times 1: [lake]}
      year: {times 1: [fishingyear, year, yr]}
      management_unit: {times 1: [managementunit, mgmtunit, mu, unit]}
      agency: {times 1: [agency, jurisdiction]}
      gear: {times 1: [gear, geartype]}
      targeted_effort_km: {times 1: [targetedeffortkm]}
      targeted_harvest_kg: {times 1: [targetedharvestkg, targetedharvestkgs, targetedharvestkilograms], times 0.45359237: [targetedharvestlb, targetedharvestlbs, targetedharvestpounds], times 1000: [targetedharvestmetrictons, targetedharvestmt, targetedharvestt, targetedharvesttonne, targetedharvesttonnes]}
      targeted_harvest_fish: {times 1: [targetedharvestfish]}
      total_harvest_kg: {times 1: [totalharvestkg, totalharvestkgs, totalharvestkilograms], times 0.45359237: [totalharvestlb, totalharvestlbs, totalharvestpounds], times 1000: [totalharvestmetrictons, totalharvestmt, totalharvestt, totalharvesttonne, totalharvesttonnes]}
      total_harvest_fish: {times 1: [totalharvestfish]}
warehouse:
  history.advice: {in_order: [build_id integer, stock_id varchar, year integer, basis varchar, quantity varchar, value double, unit varchar]}
  history.advice_changes: {in_order: [stock_id varchar, year integer, basis varchar, quantity varchar, previous double, latest double, unit varchar]}
  history.build_inputs: {in_order: [build_id integer, origin varchar, file varchar, sha256 varchar]}
  history.build_timings: {in_order: [build_id integer, step varchar, seconds double]}
  history.builds: {in_order: [build_id integer, started_at_utc timestamp, seconds double, percid_version varchar, format_version integer, data_folder varchar]}
  main.age_composition: {in_order: [species varchar, lake varchar, year integer, level varchar, management_unit integer, agency varchar, gear varchar, age integer, is_plus_group boolean, harvest_fish double, share double]}
  main.agency_harvest: {in_order: [species varchar, lake varchar, year integer, management_unit integer, agency varchar, in_tac_area boolean, harvest_fish double, harvest_lb double, harvest_kg double, source varchar]}
  main.assessments: {in_order: [assessment_id varchar, stock_id varchar, model varchar, first_year integer, last_year integer, converged boolean, is_indicative boolean, is_simulated boolean, message varchar, caveat varchar, settings varchar, diagnostics varchar, assumptions_used varchar]}
  main.assumptions: {in_order: [stock_id varchar, name varchar, age integer, value double, unit varchar, basis varchar, source varchar]}
  main.catch_against_quota: {in_order: [species varchar, lake varchar, year integer, management_unit integer, agency varchar, quota_kg double, harvest_kg double, ice_allowance_kg double, debited_kg double, remaining_kg double, share_taken double]}
  main.catch_at_age_convergence: {in_order: [assessment_id varchar, stock_id varchar, converged boolean, negative_log_likelihood double, largest_gradient double, hessian_is_positive_definite boolean, parameters integer, parameters_on_bounds integer, steps integer, problem varchar]}
  main.catch_at_age_jitter: {in_order: [assessment_id varchar, stock_id varchar, run integer, converged boolean, negative_log_likelihood double, above_best double, last_spawning_biomass double]}
  main.catch_at_age_likelihood: {in_order: [assessment_id varchar, stock_id varchar, series varchar, component varchar, negative_log_likelihood double, sd_constant double]}
  main.catch_at_age_parameters: {in_order: [assessment_id varchar, stock_id varchar, parameter varchar, name varchar, series varchar, year integer, age integer, log_estimate double, log_sd double, log_lower_bound double, log_upper_bound double, gradient double, status varchar]}
  main.catch_at_age_profiles: {in_order: [assessment_id varchar, stock_id varchar, parameter varchar, log_value double, converged boolean, series varchar, component varchar, change double]}
  main.catch_at_age_recruit_models: {in_order: [assessment_id varchar, stock_id varchar, variant varchar, term varchar, coefficient double, models integer, years_used integer]}
  main.catch_at_age_residuals: {in_order: [assessment_id varchar, stock_id varchar, series varchar, component varchar, year integer, age integer, observed double, fitted double, residual double, log_sd double, sample_size double]}
  main.catch_at_age_retrospective: {in_order: [assessment_id varchar, stock_id varchar, peel integer, last_year integer, converged boolean, label varchar, year integer, estimate double, full_estimate double]}
  main.catch_at_age_sensitivities: {in_order: [assessment_id varchar, stock_id varchar, sensitivity varchar, converged boolean, problem varchar, negative_log_likelihood double, label varchar, year integer, estimate double, full_estimate double]}
  main.catch_at_age_weights: {in_order: [assessment_id varchar, stock_id varchar, series varchar, component varchar, observations integer, lambda double, is_iterated boolean, residual_rms double, largest_sample_size double, mcallister_ianelli_factor double, francis_factor double]}
  main.combined_quota: {in_order: [lake varchar, year integer, basis varchar, walleye_msy_kg double, sauger_msy_kg double, advised_quota_kg double, quota_in_force_kg double, harvest_kg double, harvest_over_advised_quota double, harvest_over_quota_in_force double, is_simulated boolean]}
  main.control_rule_curves: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, policy_id varchar, is_in_force boolean, abundance double, ssb_kg double, category varchar, policy_f double, target_f double, rah_mean double, unit varchar, is_indicative boolean, is_simulated boolean]}
  main.cpue: {in_order: [species varchar, lake varchar, year integer, level varchar, management_unit integer, agency varchar, gear varchar, cpue double, unit varchar, harvest double, harvest_unit varchar, effort double, effort_unit varchar]}
  main.data_quality: {in_order: [table varchar, expectation varchar, success boolean, rows_checked integer, rows_failed integer, what_failed varchar]}
  main.delivery_months: {in_order: [species varchar, lake varchar, year integer, month date, management_unit integer, agency varchar, gear varchar, area varchar, record_type varchar, records bigint, harvest_kg double, season_to_date_kg double, source varchar]}
  main.delivery_summary: {in_order: [species varchar, lake varchar, year integer, level varchar, management_unit integer, area varchar, harvest_kg double, delivered_kg double, private_sale_kg double, declared_kg double, deliveries bigint, arithmetic_mean_kg double, arithmetic_se_kg double, geometric_mean_kg double, geometric_se_kg double, source varchar]}
  main.dim_agency: {in_order: [agency varchar, name varchar]}
  main.dim_gear: {in_order: [gear varchar, name varchar]}
  main.dim_lake: {in_order: [lake varchar, name varchar]}
  main.dim_management_unit: {in_order: [management_unit integer, name varchar]}
  main.dim_report: {in_order: [report_id varchar, title varchar, author varchar, year integer, lake varchar]}
  main.dim_species: {in_order: [species varchar, name varchar]}
  main.dim_stock: {in_order: [stock_id varchar, species varchar, lake varchar, first_unit integer, last_unit integer, name varchar, source varchar]}
  main.dim_survey_series: {in_order: [species varchar, report_id varchar, series varchar, lake varchar, management_unit integer, age integer, agency varchar, gear varchar, season varchar, statistic varchar, index_unit varchar, description varchar]}
  main.errata: {in_order: [report_id varchar, table_id varchar, cell varchar, kind varchar, source_text varchar, seed_text varchar, implied varchar, facts_use varchar, proof varchar, waives varchar]}
  main.estimate_comparison: {in_order: [assessment_id varchar, report_id varchar, stock_id varchar, label varchar, year integer, age integer, estimate double, lower double, upper double, published double, ratio double, unit varchar, is_indicative boolean]}
  main.estimate_covariance: {in_order: [assessment_id varchar, label_a varchar, year_a integer, age_a integer, label_b varchar, year_b integer, age_b integer, covariance double]}
  main.estimates: {in_order: [assessment_id varchar, stock_id varchar, label varchar, year integer, age integer, fleet varchar, sex varchar, area varchar, estimate double, sd double, lower double, upper double, unit varchar]}
  main.fct_allocation: {in_order: [species varchar, lake varchar, year integer, management_unit integer, agency varchar, share double, tac double, tac_unit varchar, source varchar, source_cell varchar]}
  main.fct_area_harvest: {in_order: [species varchar, lake varchar, year integer, area varchar, harvest_kg double, source varchar, source_cell varchar]}
  main.fct_biology_at_age: {in_order: [stock_id varchar, year integer, age integer, applies_to varchar, weight_kg double, catch_weight_kg double, maturity double, natural_mortality double, source varchar]}
  main.fct_catch_rate: {in_order: [species varchar, lake varchar, year integer, management_unit integer, agency varchar, gear varchar, catch_rate double, catch_rate_unit varchar, source varchar, source_cell varchar]}
  main.fct_effort: {in_order: [species varchar, lake varchar, year integer, management_unit integer, agency varchar, gear varchar, effort double, effort_unit varchar, source varchar, source_cell varchar]}
  main.fct_fish: {in_order: [species varchar, lake varchar, year integer, management_unit integer, area varchar, survey varchar, set_id varchar, mesh_mm double, length_mm double, weight_g double, age double, sex varchar, mature boolean, source varchar]}
  main.fct_harvest: {in_order: [species varchar, lake varchar, year integer, management_unit integer, agency varchar, gear varchar, harvest_fish double, harvest_lb double, harvest_kg double, source varchar, source_cell varchar]}
  main.fct_harvest_at_age: {in_order: [species varchar, lake varchar, year integer, management_unit integer, agency varchar, gear varchar, age integer, is_plus_group boolean, harvest_fish double, source varchar, source_cell varchar]}
  main.fct_mean_age: {in_order: [species varchar, lake varchar, year integer, management_unit integer, agency varchar, gear varchar, mean_age_years double, source varchar, source_cell varchar]}
  main.fct_survey_at_age: {in_order: [species varchar, lake varchar, series varchar, year integer, age integer, management_unit integer, area varchar, is_plus_group boolean, index_value double, index_unit varchar, sample_size double, source varchar]}
  main.fct_survey_index: {in_order: [species varchar, lake varchar, report_id varchar, series varchar, year integer, management_unit integer, area varchar, age integer, index_value double, index_unit varchar, cv double, source varchar, source_cell varchar]}
  main.flagged_fish: {in_order: [assessment_id varchar, stock_id varchar, source varchar, year integer, sex varchar, area varchar, age double, length_mm double, weight_g double, flag varchar, left_out varchar]}
  main.growth_curves: {in_order: [assessment_id varchar, stock_id varchar, sex varchar, area varchar, age double, length_mm double, lower double, upper double]}
  main.growth_observed: {in_order: [assessment_id varchar, stock_id varchar, sex varchar, area varchar, age double, fish integer, length_mm double, sd double]}
  main.growth_parameters: {in_order: [assessment_id varchar, stock_id varchar, sex varchar, area varchar, label varchar, estimate double, sd double, lower double, upper double, unit varchar, prior_mean double, prior_sd double, prior_max double, is_default_prior boolean, r_hat double, effective_draws double]}
  main.harvest_policies: {in_order: [policy_id varchar, stock_id varchar, first_year integer, rule varchar, target_f double, fmsy_fraction double, fixed_fmsy double, reestimate_fmsy boolean, sliding_f varchar, categories varchar, limit_reference varchar, limit_fraction double, p_star double, max_tac_change double, p_star_waives_tac_change boolean, stock_recruit_model varchar, bias_correct_alpha boolean, rah_unit varchar, assessment_id varchar, description varchar, source varchar, report_id varchar]}
  main.index_net_sets: {in_order: [lake varchar, year integer, area varchar, site varchar, net_sets integer, source varchar]}
  main.life_history_fits: {in_order: [assessment_id varchar, stock_id varchar, sex varchar, area varchar, analysis varchar, fish integer, is_estimated boolean, reason varchar, caution varchar]}
  main.long_term_means: {in_order: [species varchar, lake varchar, measure varchar, level varchar, management_unit integer, agency varchar, gear varchar, unit varchar, mean double, first_year integer, last_year integer, year_count integer, years varchar]}
  main.maturity_curves: {in_order: [assessment_id varchar, stock_id varchar, sex varchar, area varchar, predictor varchar, x double, share_mature double, lower double, upper double]}
  main.maturity_observed: {in_order: [assessment_id varchar, stock_id varchar, sex varchar, area varchar, predictor varchar, x double, fish integer, share_mature double]}
  main.mean_age: {in_order: [species varchar, lake varchar, year integer, level varchar, management_unit integer, agency varchar, gear varchar, mean_age double, unit varchar, is_lower_bound boolean, is_complete boolean, harvest_fish double]}
  main.mortality_estimators: {in_order: [assessment_id varchar, stock_id varchar, sex varchar, area varchar, estimator varchar, inputs varchar, natural_mortality double, weight double, share_of_weight double]}
  main.msy_advice: {in_order: [stock_id varchar, year integer, basis varchar, method varchar, index_name varchar, assessment_id varchar, msy double, msy_lower double, msy_upper double, is_most_precautionary boolean, harvest double, harvest_over_msy double, unit varchar, is_simulated boolean, note varchar]}
  main.natural_mortality: {in_order: [assessment_id varchar, stock_id varchar, sex varchar, area varchar, natural_mortality double, mean double, lower double, upper double, estimators integer, cv double, max_age double, linf_mm double, growth_k double, age_50 double, temperature_c double, generation_time_years double, published_natural_mortality double, published_lower double, published_upper double, published_generation_time_years double]}
  main.per_recruit_curves: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, f double, yield_per_recruit_kg double, ssb_per_recruit_kg double, spawning_potential_ratio double, equilibrium_yield_kg double, equilibrium_ssb_kg double, is_indicative boolean, is_simulated boolean]}
  main.perch_table_1_1: {in_order: [management_unit integer, year integer, on_lb double, on_pct double, oh_lb double, oh_pct double, mi_lb double, mi_pct double, pa_lb double, pa_pct double, ny_lb double, ny_pct double, total_lb double]}
  main.perch_table_1_2: {in_order: [measure varchar, year integer, mi_sport double, oh_trap_net double, oh_sport double, on_gill_net_small_mesh double, on_gill_net_large_mesh double, on_trap_net double, total double]}
  main.perch_table_1_3: {in_order: [measure varchar, year integer, oh_trap_net double, oh_sport double, on_gill_net_small_mesh double, on_gill_net_large_mesh double, on_trawl double, total double]}
  main.perch_table_1_4: {in_order: [measure varchar, year integer, oh_trap_net double, oh_sport double, pa_trap_net double, pa_sport double, on_gill_net_small_mesh double, on_gill_net_large_mesh double, on_trawl double, total double]}
  main.perch_table_1_5: {in_order: [measure varchar, year integer, ny_trap_net double, ny_sport double, pa_trap_net double, pa_sport double, on_gill_net_small_mesh double, on_gill_net_large_mesh double, on_trawl double, total double]}
  main.perch_table_1_6: {in_order: [year integer, gear varchar, age_group varchar, mu1_fish double, mu1_pct double, mu2_fish double, mu2_pct double, mu3_fish double, mu3_pct double, mu4_fish double, mu4_pct double, lakewide_fish double, lakewide_pct double]}
  main.perch_table_1_7: {in_order: [management_unit integer, basis varchar, estimated_by varchar, year integer, age_2 double, age_3 double, age_4 double, age_5 double, age_6_plus double, age_2_and_older double, age_3_and_older double, is_indicative boolean, is_simulated boolean]}
  main.printed_tables: {in_order: [report_id varchar, table_id varchar, subject varchar, status varchar, note varchar]}
  main.production_convergence: {in_order: [assessment_id varchar, stock_id varchar, area varchar, label varchar, r_hat double, effective_draws double]}
  main.production_diagnostics: {in_order: [assessment_id varchar, stock_id varchar, area varchar, index_name varchar, converged boolean, largest_r_hat double, fewest_effective_draws double, iterations integer, divergences integer, dic double, effective_parameters double, residual_rmse double, control_limit double, runs_test_p double, passes_runs_test boolean, mohn_rho_b_bmsy double, mohn_rho_f_fmsy double]}
  main.production_fits: {in_order: [assessment_id varchar, stock_id varchar, area varchar, year integer, catch double, smoothed_catch double, catch_unit varchar, observed_index double, corrected_index double, predicted_index double, lower double, upper double, index_unit varchar, residual double, process_error double]}
  main.production_priors: {in_order: [assessment_id varchar, stock_id varchar, area varchar, label varchar, year integer, distribution varchar, origin varchar, range_low double, range_high double, prior_median double, prior_lower double, prior_upper double, posterior_median double, posterior_lower double, posterior_upper double, variance_ratio double, overlap double, unit varchar]}
  main.production_retrospective: {in_order: [assessment_id varchar, stock_id varchar, area varchar, peel integer, last_year integer, converged boolean, year integer, b_bmsy double, f_fmsy double]}
  main.production_status: {in_order: [assessment_id varchar, stock_id varchar, area varchar, year integer, b_bmsy double, f_fmsy double, probability_b_above_bmsy double, probability_b_above_half_bmsy double, probability_f_below_fmsy double, probability_f_below_unreduced_fmsy double, kobe_green double, kobe_orange double, kobe_yellow double, kobe_red double]}
  main.published_estimates: {in_order: [report_id varchar, stock_id varchar, label varchar, year integer, age integer, fleet varchar, sex varchar, area varchar, estimate double, sd double, lower double, upper double, unit varchar, source varchar]}
  main.rah: {in_order: [stock_id varchar, year integer, basis varchar, target_f double, rah_min double, rah_mean double, rah_max double, tac_min double, tac_max double, unit varchar, policy_id varchar, f_rule varchar, tac_rule varchar, is_indicative boolean, is_simulated boolean, report_id varchar, assessment_id varchar, policy_f double, previous_tac double, abundance double, category varchar, f_msy double, stock_recruit_model varchar, limit_ssb_kg double, next_ssb_kg double, probability_below_limit double, probability_at_policy_f double, note varchar, assumptions_used varchar]}
  main.rah_by_age: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, policy_id varchar, is_in_force boolean, age integer, is_plus_group boolean, abundance double, selectivity double, fishing_mortality double, exploitation_rate double, catch_fish double, rah_min double, rah_mean double, rah_max double, unit varchar, next_abundance double, is_indicative boolean, is_simulated boolean]}
  main.rah_by_jurisdiction: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, policy_id varchar, is_in_force boolean, agency varchar, share double, share_year integer, rah_min double, rah_mean double, rah_max double, tac_min double, tac_max double, unit varchar, is_indicative boolean, is_simulated boolean]}
  main.rah_by_policy: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, policy_id varchar, is_in_force boolean, target_f double, rah_min double, rah_mean double, rah_max double, tac_min double, tac_max double, unit varchar, f_rule varchar, tac_rule varchar, policy_f double, previous_tac double, abundance double, category varchar, f_msy double, stock_recruit_model varchar, limit_ssb_kg double, next_ssb_kg double, probability_below_limit double, probability_at_policy_f double, note varchar, assumptions_used varchar, is_indicative boolean, is_simulated boolean]}
  main.reconciliation: {in_order: [report_id varchar, table varchar, cell varchar, identity varchar, printed double, computed double, tolerance double, status varchar, reason varchar]}
  main.recruitment_forecasts: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, method varchar, series varchar, recruitment_year integer, recruits double, lower double, upper double, note varchar, is_indicative boolean, is_simulated boolean]}
  main.recruitment_points: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, method varchar, series varchar, recruitment_year integer, index_value double, recruits double, fitted double, is_used boolean, is_indicative boolean, is_simulated boolean]}
  main.recruitment_regressions: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, method varchar, series varchar, index_age integer, slope double, slope_se double, intercept double, intercept_se double, years_used integer, r_squared double, p_value double, models integer, passes_screen boolean, is_used boolean, is_indicative boolean, is_simulated boolean]}
  main.reference_points: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, stock_recruit_model varchar, bias_correct_alpha boolean, is_default boolean, f_msy double, ssb0_kg double, b_msy_kg double, msy_kg double, f_0_1 double, spawning_scale double, assumptions_used varchar, is_indicative boolean, is_simulated boolean]}
  main.replaced_rows: {in_order: [table_name varchar, source varchar, replaced_by varchar, replaced_row varchar]}
  main.report_cells: {in_order: [report_id varchar, table_id varchar, cell varchar, printed_text varchar, printed double, value double, rounding double, has_erratum boolean, source varchar]}
  main.risk_by_year: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, analysis_id varchar, policy_id varchar, constant_f double, measure varchar, projection_year integer, mean double, minimum double, whisker_low double, q05 double, q25 double, median double, q75 double, q95 double, whisker_high double, maximum double, unit varchar, probability_below_limit double, is_indicative boolean, is_simulated boolean]}
  main.risk_summary: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, analysis_id varchar, policy_id varchar, constant_f double, stock_recruit_model varchar, recruitment_noise varchar, assessment_cv double, years integer, runs integer, mean_f double, mean_harvest double, unit varchar, harvest_variation double, ssb_share_of_unfished double, survival double, older_survival double, limit_ssb_kg double, probability_below_limit double, probability_low_abundance double, probability_low_older_abundance double, share_of_years_f_lowered double, f_0_1 double, note varchar, assumptions_used varchar, is_indicative boolean, is_simulated boolean]}
  main.size_at_age: {in_order: [species varchar, lake varchar, survey varchar, year integer, level varchar, management_unit integer, area varchar, sex varchar, age integer, fish bigint, fish_weighed bigint, mean_length_mm double, sd_length_mm double, mean_weight_g double, sd_weight_g double, fulton_k double, relative_weight double]}
  main.sport_yardstick: {in_order: [species varchar, lake varchar, year integer, fish_per_angler_hour double, yardstick double, is_met boolean]}
  main.stock_recruit_curves: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, stock_recruit_model varchar, ssb_kg double, recruits double, is_indicative boolean, is_simulated boolean]}
  main.stock_recruit_fits: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, stock_recruit_model varchar, year_classes integer, aic double, converged boolean, gradient_ok boolean, hessian_ok boolean, profiles_ok boolean, jitter_ok boolean, passes_checks boolean, largest_gradient double, message varchar, assumptions_used varchar, is_indicative boolean, is_simulated boolean]}
  main.stock_recruit_parameters: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, stock_recruit_model varchar, parameter varchar, estimate double, sd double, is_indicative boolean, is_simulated boolean]}
  main.stock_recruit_points: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, stock_recruit_model varchar, year_class integer, ssb_kg double, recruits double, fitted double, is_indicative boolean, is_simulated boolean]}
  main.stock_status: {in_order: [stock_id varchar, stock varchar, basis varchar, method varchar, year integer, estimated_by varchar, status varchar, abundance double, abundance_unit varchar, spawning_biomass_kg double, limit_ssb_kg double, spawning_unit varchar, probability_at_policy_f double, target_f double, advice double, advice_min double, advice_max double, printed_advice double, tac_min double, tac_max double, unit varchar, is_indicative boolean, is_simulated boolean, b_bmsy_min double, b_bmsy_max double, f_fmsy_min double, f_fmsy_max double]}
  main.survey_catch_rates: {in_order: [species varchar, lake varchar, survey varchar, year integer, level varchar, management_unit integer, area varchar, measure varchar, unit varchar, minimum_mesh_mm double, sets bigint, empty_sets bigint, fish bigint, fish_with_estimated_weight bigint, arithmetic_mean double, arithmetic_se double, geometric_mean double, geometric_se double, source varchar]}
  main.tac_use: {in_order: [species varchar, lake varchar, year integer, management_unit integer, agency varchar, tac double, harvest double, unit varchar, share_taken double]}
  main.unaccounted_harvest: {in_order: [species varchar, lake varchar, year integer, agency varchar, water varchar, fishery varchar, harvest_fish double, harvest_min_fish double, harvest_max_fish double, note varchar, source varchar]}
  main.walleye_table_1: {in_order: [year integer, quantity varchar, tac_area_mi double, tac_area_oh double, tac_area_on double, tac_area_total double, east_ny double, east_pa double, east_on double, east_total double, lake_total double]}
  main.walleye_table_2: {in_order: [year integer, mu1_oh_sport double, mu1_mi_sport double, mu1_on_sport double, mu1_total_sport double, mu2_oh_sport double, mu2_on_sport double, mu2_total_sport double, mu3_oh_sport double, mu3_on_sport double, mu3_total_sport double, mu4_on_sport double, mu4_pa_sport double, mu4_ny_sport double, mu4_total_sport double, lake_total_sport double, mu1_on_commercial double, mu2_on_commercial double, mu3_on_commercial double, mu4_on_commercial double, lake_total_commercial double, lake_total_all double]}
  main.walleye_table_3: {in_order: [year integer, mu1_oh_sport double, mu1_mi_sport double, mu1_on_sport double, mu1_total_sport double, mu2_oh_sport double, mu2_on_sport double, mu2_total_sport double, mu3_oh_sport double, mu3_on_sport double, mu3_total_sport double, mu4_on_sport double, mu4_pa_sport double, mu4_ny_sport double, mu4_total_sport double, lake_total_sport double, mu1_on_commercial double, mu2_on_commercial double, mu3_on_commercial double, mu4_on_commercial double, lake_total_commercial double]}
  main.walleye_table_4: {in_order: [year integer, mu1_oh_sport double, mu1_mi_sport double, mu1_on_sport double, mu1_total_sport double, mu2_oh_sport double, mu2_on_sport double, mu2_total_sport double, mu3_oh_sport double, mu3_on_sport double, mu3_total_sport double, mu4_on_sport double, mu4_pa_sport double, mu4_ny_sport double, mu4_total_sport double, lake_total_sport double, mu1_on_commercial double, mu2_on_commercial double, mu3_on_commercial double, mu4_on_commercial double, lake_total_commercial double]}
  main.walleye_table_5: {in_order: [year integer, management_unit integer, age_group varchar, on_commercial double, oh_sport double, mi_sport double, ny_sport double, pa_sport double, on_sport double, total_sport double, total_all double]}
  main.walleye_table_6: {in_order: [year integer, management_unit integer, age_group varchar, on_commercial double, oh_sport double, mi_sport double, ny_sport double, pa_sport double, on_sport double, total_sport double, total_all double]}
  main.walleye_table_7: {in_order: [year integer, mu1_oh_sport double, mu1_mi_sport double, mu1_on_sport double, mu1_total_sport double, mu2_oh_sport double, mu2_on_sport double, mu2_total_sport double, mu3_oh_sport double, mu3_on_sport double, mu3_total_sport double, mu4_on_sport double, mu4_pa_sport double, mu4_ny_sport double, mu4_total_sport double, lake_total_sport double, mu1_on_commercial double, mu2_on_commercial double, mu3_on_commercial double, mu4_on_commercial double, lake_total_commercial double, lake_total_all double]}
  main.walleye_table_8: {in_order: [basis varchar, estimated_by varchar, year integer, age_2 double, age_3 double, age_4 double, age_5 double, age_6 double, age_7_plus double, total double, survival double, fishing_mortality double, exploitation_rate double, max_exploitation_rate double, is_indicative boolean, is_simulated boolean]}
  main.warehouse_info: {in_order: [format_version integer, percid_version varchar, has_simulated_data boolean]}
  main.year_class_strength: {in_order: [assessment_id varchar, stock_id varchar, area varchar, year_class integer, strength double, trend double, detrended double, ages_seen integer, basis varchar]}
  main.yield_table: {in_order: [stock_id varchar, year integer, basis varchar, report_id varchar, assessment_id varchar, f double, harvest_min double, harvest_mean double, harvest_max double, unit varchar, next_abundance double, next_older_abundance double, next_ssb_kg double, probability_below_limit double, is_indicative boolean, is_simulated boolean]}
  names of assumptions: [biology_from_fish, catch_weight_kg, count_index_minimum_mesh_mm, fishing_year_start_month, ice_allowance, ice_allowance_first_year, maturity, natural_mortality, published_catch_weight_kg, published_natural_mortality, round_weight_factor_fillet, round_weight_factor_gutted, round_weight_factor_headless, sport_yardstick, standard_weight_intercept, standard_weight_minimum_length_mm, standard_weight_slope, stock_recruit_group, stock_recruit_period_start, weight_index_minimum_mesh_mm, weight_kg]
science:
  bisection.largest_where: {in_order: [holds, low, high, halvings], requires: [holds, low, high]}
  catch_at_age.arrays.Inputs: {in_order: [state, recruits, effect, selectivity, index_catchability, index_power, unfished_recruits, steepness], requires: [state, recruits, effect, selectivity, index_catchability, index_power, unfished_recruits, steepness], attributes: [state, recruits, effect, selectivity, index_catchability, index_power, unfished_recruits, steepness]}
  catch_at_age.arrays.Layout: {in_order: [ages, fleets, surveys, selectivity_slots, recruit_indices, needs_unfished_recruits, has_stock_recruit_curve], requires: [ages, fleets, surveys, selectivity_slots, recruit_indices, needs_unfished_recruits, has_stock_recruit_curve], attributes: [ages, fleets, surveys, selectivity_slots, recruit_indices, needs_unfished_recruits, has_stock_recruit_curve, gears, sizes]}
  catch_at_age.arrays.Layout.split: {in_order: [inputs], requires: [inputs]}
  catch_at_age.arrays.Lognormal: {in_order: [log_observed, precision, offset], requires: [log_observed, precision, offset], attributes: [log_observed, precision, offset]}
  catch_at_age.arrays.AgeGroups: {in_order: [weights, is_cell, is_plus_cell, is_in_plus_cell], requires: [weights, is_cell, is_plus_cell, is_in_plus_cell], attributes: [weights, is_cell, is_plus_cell, is_in_plus_cell]}
  catch_at_age.arrays.InitialPrior: {in_order: [is_equilibrium, log_centre, precision, log_expected_weight], requires: [is_equilibrium, log_centre, precision, log_expected_weight], attributes: [is_equilibrium, log_centre, precision, log_expected_weight]}
  catch_at_age.arrays.Year: {in_order: [is_first, natural_mortality, fecundity, spawning_time, log_unfished_spawners_per_recruit, log_typical_recruits, selectivity_form, survey_timing, survey_sees_mean, landed_share, dead_discard_share, total_weights, totals, age_groups, counts, at_age, true_ages, mean_age, recruit_indices, initial_prior, log_expected_recruits_weight, highest_fishing_mortality], requires: [is_first, natural_mortality, fecundity, spawning_time, log_unfished_spawners_per_recruit, log_typical_recruits, selectivity_form, survey_timing, survey_sees_mean, landed_share, dead_discard_share, total_weights, totals, age_groups, counts, at_age, true_ages, mean_age, recruit_indices, initial_prior, log_expected_recruits_weight, highest_fishing_mortality], attributes: [is_first, natural_mortality, fecundity, spawning_time, log_unfished_spawners_per_recruit, log_typical_recruits, selectivity_form, survey_timing, survey_sees_mean, landed_share, dead_discard_share, total_weights, totals, age_groups, counts, at_age, true_ages, mean_age, recruit_indices, initial_prior, log_expected_recruits_weight, highest_fishing_mortality]}
  catch_at_age.arrays.Reporting: {in_order: [groups, weight, f_ages, f_weights], requires: [groups, weight, f_ages, f_weights], attributes: [groups, weight, f_ages, f_weights]}
  catch_at_age.linear.Linear: {in_order: [positions, coefficients, constant], requires: [positions, coefficients, constant], attributes: [positions, coefficients, constant]}
  catch_at_age.linear.Linear.of: {in_order: [values], requires: [values]}
  catch_at_age.linear.Linear.join: {in_order: [parts], requires: [parts]}
  catch_at_age.linear.Linear.spread: {in_order: [length], requires: [length]}
  catch_at_age.linear.Linear.times: {in_order: [factors], requires: [factors]}
  catch_at_age.linear.Linear.total: {}
  catch_at_age.linear.Linear.running_total: {}
  catch_at_age.linear.Linear.with_rows: {in_order: [rows, values], requires: [rows, values]}
  catch_at_age.linear.Linear.at: {in_order: [parameters], requires: [parameters]}
  catch_at_age.linear.as_matrix: {in_order: [parts, parameters], requires: [parts, parameters]}
  catch_at_age.linear.Label: {in_order: [name, series, year, age], requires: [name], attributes: [name, series, year, age]}
  catch_at_age.linear.Penalty: {in_order: [series, component, deviations, sd, weight, years], requires: [series, component, deviations, sd, weight], attributes: [series, component, deviations, sd, weight, years]}
  catch_at_age.linear.Parameters: {in_order: [labels, start, lower, upper, penalties], attributes: [labels, start, lower, upper, penalties]}
  catch_at_age.linear.Parameters.add: {in_order: [labels, start, bounds], requires: [labels, start, bounds]}
  catch_at_age.linear.Parameters.add_deviations: {in_order: [labels, bounds], by_name: [sum_to_zero], requires: [labels, bounds, sum_to_zero]}
  catch_at_age.linear.Parameters.penalise: {in_order: [series, component, deviations, sd, weight, years], requires: [series, component, deviations, sd, weight]}
  catch_at_age.problem.Description: {in_order: [predictions, terms, quantities, slopes, transitions], requires: [predictions, terms, quantities, slopes, transitions], attributes: [predictions, terms, quantities, slopes, transitions]}
  catch_at_age.problem.Problem: {in_order: [layout, parameters, inputs, years, reporting], requires: [layout, parameters, inputs, years, reporting], attributes: [layout, parameters, inputs, years, reporting]}
  catch_at_age.problem.Problem.objective: {}
  catch_at_age.problem.Problem.value_and_gradient: {in_order: [at], requires: [at]}
  catch_at_age.problem.Problem.describe: {in_order: [at], requires: [at]}
  catch_at_age.problem.Problem.standard_deviations: {in_order: [model, covariance], requires: [model, covariance]}
  catch_at_age.problem.Problem.gradients: {in_order: [model, name, year], requires: [model, name, year]}
  catch_at_age.problem.Problem.curvature: {in_order: [at, expected], requires: [at, expected]}
  catch_at_age.weighting.effective_sample_sizes: {in_order: [observed, fitted], requires: [observed, fitted]}
  catch_at_age.weighting.mcallister_ianelli_factor: {in_order: [observed, fitted, sizes], requires: [observed, fitted, sizes]}
  catch_at_age.weighting.francis_factor: {in_order: [observed, fitted, sizes], requires: [observed, fitted, sizes]}
  catch_at_age.weighting.relative_to_largest: {in_order: [precisions], requires: [precisions]}
  catch_at_age.year.Stock: {in_order: [inputs, selectivity, exposure, fishing_mortality, total_mortality, log_recruits, log_expected_recruits, abundance, spawning_biomass], requires: [inputs, selectivity, exposure, fishing_mortality, total_mortality, log_recruits, log_expected_recruits, abundance, spawning_biomass], attributes: [inputs, selectivity, exposure, fishing_mortality, total_mortality, log_recruits, log_expected_recruits, abundance, spawning_biomass]}
  catch_at_age.year.Predictions: {in_order: [totals, at_age, mean_age, recruit_indices, recruits], requires: [totals, at_age, mean_age, recruit_indices, recruits], attributes: [totals, at_age, mean_age, recruit_indices, recruits]}
  catch_at_age.year.stock_of: {in_order: [layout, flat_inputs, year], requires: [layout, flat_inputs, year]}
  catch_at_age.year.next_state: {in_order: [layout, stock], requires: [layout, stock]}
  catch_at_age.year.predictions_of: {in_order: [layout, stock, year], requires: [layout, stock, year]}
  catch_at_age.year.likelihood_terms: {in_order: [layout, stock, year, expected], requires: [layout, stock, year, expected]}
  catch_at_age.year.quantities_of: {in_order: [layout, stock, year, how], requires: [layout, stock, year, how]}
  harvest_policy.ControlRule: {in_order: [f_by_abundance, fmsy_fraction, fixed_fmsy, reestimate, bias_correct_alpha, limit_reference, limit_fraction, p_star, max_tac_change, p_star_waives_tac_change], attributes: [f_by_abundance, fmsy_fraction, fixed_fmsy, reestimate, bias_correct_alpha, limit_reference, limit_fraction, p_star, max_tac_change, p_star_waives_tac_change]}
  harvest_policy.ControlRule.constant: {in_order: [f], requires: [f]}
  harvest_policy.ControlRule.target_only: {}
  harvest_policy.ControlRule.target_f: {in_order: [abundance, points], requires: [abundance, points]}
  harvest_policy.ControlRule.limit: {in_order: [points], requires: [points]}
  harvest_policy.Forecast: {in_order: [abundance, schedule, recruits, covariance, limit_log_sd], requires: [abundance, schedule, recruits], attributes: [abundance, schedule, recruits, covariance, limit_log_sd]}
  harvest_policy.Forecast.catch: {in_order: [f], requires: [f]}
  harvest_policy.Forecast.next_abundance: {in_order: [f], requires: [f]}
  harvest_policy.Forecast.next_ssb: {in_order: [f], requires: [f]}
  harvest_policy.Forecast.sd: {in_order: [quantity], requires: [quantity]}
  harvest_policy.Forecast.risk_log_sd: {in_order: [f], requires: [f]}
  harvest_policy.Forecast.probability_below: {in_order: [limit, f], requires: [limit, f]}
  harvest_policy.probability_below: {in_order: [limit, ssb, log_sd], requires: [limit, ssb, log_sd]}
  harvest_policy.f_within_risk: {in_order: [target_f, probability, p_star, halvings], requires: [target_f, probability, p_star]}
  harvest_policy.tac_range: {in_order: [rule, rah_min, rah_max, previous_tac, f_rule], requires: [rule, rah_min, rah_max, previous_tac, f_rule]}
  life_history.NotEstimableError: {}
  life_history.growth.GrowthPriors: {in_order: [linf_mean, linf_sd, l0_mean, l0_sd, k_max, sigma_max], requires: [linf_mean, linf_sd, l0_mean, l0_sd, k_max, sigma_max], attributes: [linf_mean, linf_sd, l0_mean, l0_sd, k_max, sigma_max]}
  life_history.growth.LengthsByAge: {in_order: [ages, counts, mean_lengths, squares_within], requires: [ages, counts, mean_lengths, squares_within], attributes: [ages, counts, mean_lengths, squares_within]}
  life_history.growth.length_at_age: {in_order: [age, linf, k, l0], requires: [age, linf, k, l0]}
  life_history.growth.age_at_zero_length: {in_order: [linf, k, l0], requires: [linf, k, l0]}
  life_history.growth.weak_priors: {in_order: [lengths], requires: [lengths]}
  life_history.growth.lengths_by_age: {in_order: [ages, lengths], requires: [ages, lengths]}
  life_history.growth_posterior.GrowthPosterior: {in_order: [draws, diagnostics, divergences], requires: [draws, diagnostics, divergences], attributes: [draws, diagnostics, divergences]}
  life_history.growth_posterior.GrowthPosterior.lengths_at: {in_order: [ages], requires: [ages]}
  life_history.growth_posterior.fit_growth: {in_order: [ages, lengths, priors, seed], requires: [ages, lengths, priors, seed]}
  life_history.loess.loess: {in_order: [x, y, span, degree], requires: [x, y, span]}
  life_history.loess.local_fits: {in_order: [x, y, at, span, degree], requires: [x, y, at, span]}
  life_history.maturity.Tally: {in_order: [x, fish, mature], requires: [x, fish, mature], attributes: [x, fish, mature]}
  life_history.maturity.Ogive: {in_order: [intercept, slope, covariance], requires: [intercept, slope, covariance], attributes: [intercept, slope, covariance]}
  life_history.maturity.Ogive.point: {in_order: [share], requires: [share]}
  life_history.maturity.Ogive.curve: {in_order: [x], requires: [x]}
  life_history.maturity.tally: {in_order: [x, mature], requires: [x, mature]}
  life_history.maturity.bin_middles: {in_order: [x, width], requires: [x, width]}
  life_history.maturity.fit_ogive: {in_order: [counts], by_name: [overdispersed], requires: [counts]}
  life_history.mortality.Estimator: {in_order: [default_weight, formula], requires: [default_weight, formula], attributes: [default_weight, formula, traits]}
  life_history.mortality.Composite: {in_order: [median, mean, lower, upper], requires: [median, mean, lower, upper], attributes: [median, mean, lower, upper]}
  life_history.mortality.estimate_mortality: {in_order: [traits], requires: [traits]}
  life_history.mortality.composite: {in_order: [rates, weights, cv], requires: [rates, weights]}
  life_history.mortality.generation_time: {in_order: [age_50, natural_mortality], requires: [age_50, natural_mortality]}
  life_history.screening.far_above_the_rest: {in_order: [values, factor, gap], requires: [values, factor]}
  life_history.screening.odd_length_for_age: {in_order: [ages, lengths], requires: [ages, lengths]}
  life_history.screening.odd_weight_for_length: {in_order: [lengths, weights], requires: [lengths, weights]}
  life_history.year_classes.YearClasses: {in_order: [year_classes, strength, ages_seen], requires: [year_classes, strength, ages_seen], attributes: [year_classes, strength, ages_seen]}
  life_history.year_classes.year_class_strength: {in_order: [years, ages, catch], requires: [years, ages, catch]}
  optimiser.Objective: {in_order: [value_and_gradient, hessian, information, lower, upper, names, longest_step], requires: [value_and_gradient], attributes: [value_and_gradient, hessian, information, lower, upper, names, longest_step]}
  optimiser.Objective.of_value: {in_order: [value], requires: [value], any_more: ['**']}
  optimiser.Fit: {in_order: [parameters, value, gradient, on_bound, largest_gradient, covariance, steps, problems, suspects], requires: [parameters, value, gradient, on_bound, largest_gradient, covariance, steps, problems], attributes: [parameters, value, gradient, on_bound, largest_gradient, covariance, steps, problems, suspects, converged, sd]}
  optimiser.minimise: {in_order: [objective, start, most_rounds], requires: [objective, start]}
  optimiser.profile: {in_order: [objective, fit, position, values], requires: [objective, fit, position, values]}
  optimiser.jitter: {in_order: [objective, start, runs, spread, seed, mapper], requires: [objective, start, runs, spread, seed]}
  optimiser.differences: {in_order: [function, at, step], requires: [function, at]}
  population.array_module: {any_more: ['*']}
  population.mean_survival: {in_order: [total_mortality], requires: [total_mortality]}
  population.exploitation_rate: {in_order: [fishing_mortality, total_mortality], requires: [fishing_mortality, total_mortality]}
  population.baranov_catch: {in_order: [abundance, fishing_mortality, total_mortality], requires: [abundance, fishing_mortality, total_mortality]}
  population.survivors: {in_order: [abundance, total_mortality], requires: [abundance, total_mortality]}
  population.next_abundance: {in_order: [abundance, total_mortality, recruits], requires: [abundance, total_mortality, recruits]}
  population.survivorship: {in_order: [total_mortality], requires: [total_mortality]}
  population.spawning_biomass: {in_order: [abundance, fecundity, total_mortality, spawning_time], requires: [abundance, fecundity]}
  recruitment.multi_model.NotEnoughDataError: {}
  recruitment.multi_model.ModelAverage: {in_order: [coefficients, covariance, models_with, residual_sd, floors, surveys_considered, years_used], requires: [coefficients, covariance, models_with, residual_sd, floors, surveys_considered, years_used], attributes: [coefficients, covariance, models_with, residual_sd, floors, surveys_considered, years_used]}
  recruitment.multi_model.ModelAverage.predict: {in_order: [indices], requires: [indices]}
  recruitment.multi_model.ModelAverage.log_sd: {in_order: [indices], requires: [indices]}
  recruitment.multi_model.predict: {in_order: [coefficients, indices], requires: [coefficients, indices]}
  recruitment.multi_model.average_models: {in_order: [years, recruits, indices], by_name: [projection_year, last_data_year, lag_years, aic_window], requires: [years, recruits, indices, projection_year]}
  recruitment.regression.Regression: {in_order: [coefficients, covariance, residual_sd, observations, r_squared, f_statistic, p_value, aic], requires: [coefficients, covariance, residual_sd, observations, r_squared, f_statistic, p_value, aic], attributes: [coefficients, covariance, residual_sd, observations, r_squared, f_statistic, p_value, aic, standard_errors, degrees_of_freedom]}
  recruitment.regression.Regression.mean_sd: {in_order: [design], requires: [design]}
  recruitment.regression.least_squares: {in_order: [design, response], by_name: [has_intercept], requires: [design, response, has_intercept]}
  recruitment.regression.with_intercept: {in_order: [predictors], requires: [predictors]}
  recruitment.regression.log_log: {in_order: [index, recruits], requires: [index, recruits]}
  recruitment.regression.through_origin: {in_order: [index, recruits], requires: [index, recruits]}
  recruitment.regression.passes_screen: {in_order: [fit], by_name: [largest_p, least_r_squared], requires: [fit, largest_p, least_r_squared]}
  recruitment.regression.origin_forecast: {in_order: [slope, slope_se, index], requires: [slope, slope_se, index]}
  reference_points.Schedule: {in_order: [natural_mortality, selectivity, fecundity, catch_weight, spawning_time], requires: [natural_mortality, selectivity, fecundity, catch_weight], attributes: [natural_mortality, selectivity, fecundity, catch_weight, spawning_time]}
  reference_points.Schedule.mortality: {in_order: [f], requires: [f]}
  reference_points.Schedule.ssb: {in_order: [abundance, f], requires: [abundance, f]}
  reference_points.ReferencePoints: {in_order: [ssb0, f_msy, b_msy, msy], attributes: [ssb0, f_msy, b_msy, msy]}
  reference_points.per_recruit: {in_order: [schedule, f], requires: [schedule, f]}
  reference_points.equilibrium: {in_order: [schedule, curve, f], requires: [schedule, curve, f]}
  reference_points.reference_points: {in_order: [schedule, curve], requires: [schedule, curve]}
  reference_points.f_0_1: {in_order: [schedule], requires: [schedule]}
  reference_points.f_0_1_of_curve: {in_order: [f, yields], requires: [f, yields]}
  retrospective.Peel: {in_order: [last_year, trajectories], requires: [last_year, trajectories], attributes: [last_year, trajectories]}
  retrospective.peel_back: {in_order: [refit, last_year, peels, mapper], requires: [refit, last_year, peels]}
  retrospective.mohn_rho: {in_order: [full, peels, quantity], requires: [full, peels, quantity]}
  risk.World: {in_order: [abundance, schedule, harvest_per_fish, past_ssb, curve, noise, noise_size, start_cv, start_covariance, next_recruits, assessment_cv, previous_tac, pairs], requires: [abundance, schedule, harvest_per_fish, past_ssb, curve, noise, noise_size], attributes: [abundance, schedule, harvest_per_fish, past_ssb, curve, noise, noise_size, start_cv, start_covariance, next_recruits, assessment_cv, previous_tac, pairs]}
  risk.Scenario: {in_order: [rule, points], requires: [rule], attributes: [rule, points]}
  risk.simulate: {in_order: [world, scenarios], by_name: [years, runs, seed], requires: [world, scenarios, years, runs, seed]}
  sampler.Diagnostic: {in_order: [r_hat, effective_draws], requires: [r_hat, effective_draws], attributes: [r_hat, effective_draws]}
  sampler.Posterior: {in_order: [positions, diagnostics, divergences, iterations, tunings, problems], requires: [positions, diagnostics, divergences, iterations, tunings, problems], attributes: [positions, diagnostics, divergences, iterations, tunings, problems, converged]}
  sampler.sample: {in_order: [log_density, data, start, spread], by_name: [monitor, seed, draws_per_chain, min_effective_draws], requires: [log_density, data, start, spread, monitor, seed]}
  sampler.diagnose: {in_order: [draws], requires: [draws]}
  stock_recruit.checks.Checks: {in_order: [converged, gradient_ok, hessian_ok, profiles_ok, jitter_ok, largest_gradient, problems], requires: [converged, gradient_ok, hessian_ok, profiles_ok, jitter_ok, largest_gradient, problems], attributes: [converged, gradient_ok, hessian_ok, profiles_ok, jitter_ok, largest_gradient, problems, passed]}
  stock_recruit.checks.check_fit: {in_order: [objective, fit], requires: [objective, fit]}
  stock_recruit.curves.Curve: {in_order: [form, log_alpha, beta, shape, log_sd], requires: [form, log_alpha, beta], attributes: [form, log_alpha, beta, shape, log_sd]}
  stock_recruit.curves.Curve.log_recruits: {in_order: [ssb], requires: [ssb]}
  stock_recruit.curves.Curve.recruits: {in_order: [ssb], requires: [ssb]}
  stock_recruit.curves.Curve.bias_corrected: {}
  stock_recruit.curves.Curve.equilibrium_ssb: {in_order: [ssb_per_recruit], requires: [ssb_per_recruit]}
  stock_recruit.fit.Pairs: {in_order: [year_class, ssb, recruits], requires: [year_class, ssb, recruits], attributes: [year_class, ssb, recruits]}
  stock_recruit.fit.CurveFit: {in_order: [curve, estimates, fitted, aic, checks], requires: [curve, estimates, fitted, aic, checks], attributes: [curve, estimates, fitted, aic, checks]}
  stock_recruit.fit.fit_curve: {in_order: [pairs, form], by_name: [lognormal], requires: [pairs, form]}
  stock_recruit.fit.fit_autoregressive_ricker: {in_order: [pairs, period_start], requires: [pairs]}
  stock_recruit.fit.fit_hierarchical_ricker: {in_order: [stocks], requires: [stocks]}
  stock_recruit.fit.RickerSums: {in_order: [count, x, y, xx, xy, yy], attributes: [count, x, y, xx, xy, yy]}
  stock_recruit.fit.RickerSums.adding: {in_order: [ssb, recruits], requires: [ssb, recruits]}
  stock_recruit.fit.RickerSums.curve: {}
  surplus_production.diagnostics.runs_test: {in_order: [residuals], requires: [residuals]}
  surplus_production.diagnostics.control_limit: {in_order: [residuals], requires: [residuals]}
  surplus_production.diagnostics.Dic: {in_order: [dic, effective_parameters], requires: [dic, effective_parameters], attributes: [dic, effective_parameters]}
  surplus_production.diagnostics.deviance_information: {in_order: [deviance], requires: [deviance]}
  surplus_production.diagnostics.Learning: {in_order: [variance_ratio, overlap], requires: [variance_ratio, overlap], attributes: [variance_ratio, overlap]}
  surplus_production.diagnostics.prior_against_posterior: {in_order: [prior_quantile, draws], requires: [prior_quantile, draws]}
  surplus_production.diagnostics.status_probabilities: {in_order: [b_bmsy, f_fmsy, f_fmsy_unreduced], requires: [b_bmsy, f_fmsy, f_fmsy_unreduced]}
  surplus_production.fit.Fit: {in_order: [series, priors, posterior, overall, yearly], requires: [series, priors, posterior, overall, yearly], attributes: [series, priors, posterior, overall, yearly]}
  surplus_production.fit.fit_stock: {in_order: [series, beliefs], by_name: [seed, draws_per_chain, min_effective_draws, room_for_years], requires: [series, beliefs]}
  surplus_production.model.Data: {in_order: [catch, log_least_biomass, log_least_depletion, log_index, has_index, is_year, prior_log_mean, prior_log_sd, r_k_correlation, depletion_years, depletion_log_prior], requires: [catch, log_least_biomass, log_least_depletion, log_index, has_index, is_year, prior_log_mean, prior_log_sd, r_k_correlation, depletion_years, depletion_log_prior], attributes: [catch, log_least_biomass, log_least_depletion, log_index, has_index, is_year, prior_log_mean, prior_log_sd, r_k_correlation, depletion_years, depletion_log_prior]}
  surplus_production.model.Coordinates: {in_order: [log_r, log_k, log_q, log_process_precision, log_extra_index_precision, unbounded_log_depletion, catch_innovation], requires: [log_r, log_k, log_q, log_process_precision, log_extra_index_precision, unbounded_log_depletion, catch_innovation], attributes: [log_r, log_k, log_q, log_process_precision, log_extra_index_precision, unbounded_log_depletion, catch_innovation]}
  surplus_production.model.State: {in_order: [coordinates, process_variance, index_variance, log_depletion, depletion_jacobian, index_residual, catch_error, catch_jacobian, process_error], requires: [coordinates, process_variance, index_variance, log_depletion, depletion_jacobian, index_residual, catch_error, catch_jacobian, process_error], attributes: [coordinates, process_variance, index_variance, log_depletion, depletion_jacobian, index_residual, catch_error, catch_jacobian, process_error]}
  surplus_production.model.state_at: {in_order: [position, data], requires: [position, data]}
  surplus_production.model.log_posterior: {in_order: [position, data], requires: [position, data]}
  surplus_production.model.index_log_likelihood: {in_order: [state, data], requires: [state, data]}
  surplus_production.model.model_data: {in_order: [series, priors, room_for_years], requires: [series, priors]}
  surplus_production.model.starting_point: {in_order: [data, priors], requires: [data, priors]}
  surplus_production.priors.Beliefs: {in_order: [r, carrying_capacity, start_depletion, intermediate_year, intermediate_depletion, end_depletion], requires: [r], attributes: [r, carrying_capacity, start_depletion, intermediate_year, intermediate_depletion, end_depletion]}
  surplus_production.priors.Lognormal: {in_order: [log_mean, log_sd], requires: [log_mean, log_sd], attributes: [log_mean, log_sd, range]}
  surplus_production.priors.Lognormal.spanning: {in_order: [low, high], requires: [low, high]}
  surplus_production.priors.Lognormal.quantile: {in_order: [probability], requires: [probability]}
  surplus_production.priors.Depletion: {in_order: [year, range], requires: [year, range], attributes: [year, range, mean, sd, shapes]}
  surplus_production.priors.Depletion.quantile: {in_order: [probability], requires: [probability]}
  surplus_production.priors.ErrorSd: {in_order: [shape, rate, least], requires: [shape, rate], attributes: [shape, rate, least]}
  surplus_production.priors.ErrorSd.quantile: {in_order: [probability], requires: [probability]}
  surplus_production.priors.Priors: {in_order: [msy_guess, r, carrying_capacity, r_k_correlation, catchability, start, intermediate, end], requires: [msy_guess, r, carrying_capacity, r_k_correlation, catchability, start, intermediate, end], attributes: [msy_guess, r, carrying_capacity, r_k_correlation, catchability, start, intermediate, end, depletions, first_year_state, msy]}
  surplus_production.priors.derive_priors: {in_order: [series, beliefs], requires: [series, beliefs]}
  surplus_production.series.Series: {in_order: [first_year, catch, index, index_is_biomass, effort_creep_percent], requires: [first_year, catch, index], attributes: [first_year, catch, index, index_is_biomass, effort_creep_percent, years, last_year, has_index, smoothed_catch, corrected_index, mean_index]}
  surplus_production.series.Series.through: {in_order: [last_year], requires: [last_year]}
