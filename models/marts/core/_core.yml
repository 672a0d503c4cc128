models:
  - name: estimates
    description: >-
      Everything that percid's own fits estimate, one row per assessment, label and stratum. Read
      the assessment's caveat in assessments first. The agencies' numbers are in
      published_estimates.
    config: {contract: {enforced: true}}
    columns:
      - name: assessment_id
        data_type: varchar
        description: "{{ doc('assessment_id') }}"
      - name: stock_id
        data_type: varchar
        description: "{{ doc('stock_id') }}"
      - name: label
        data_type: varchar
        description: >-
          What is estimated, such as abundance, recruitment, spawning_biomass or
          fishing_mortality.
      - name: year
        data_type: integer
        description: Year. Null where it does not apply.
      - name: age
        data_type: integer
        description: Age; the oldest is a plus group. Null for the total over reported ages.
      - name: fleet
        data_type: varchar
        description: "{{ doc('fleet') }}"
      - name: sex
        data_type: varchar
        description: "{{ doc('sex') }}"
      - name: area
        data_type: varchar
        description: "{{ doc('area') }}"
      - name: estimate
        data_type: double
        description: The estimate, in unit. For a Bayesian fit, the posterior median.
      - name: sd
        data_type: double
        description: Its standard deviation, where known.
      - name: lower
        data_type: double
        description: Lower end of a 95% interval, where known.
      - name: upper
        data_type: double
        description: Upper end of a 95% interval, where known.
      - name: unit
        data_type: varchar
        description: The unit of estimate, sd, lower and upper. Whole units, never millions.

  - name: assessments
    description: >-
      One row per fit made here. These are independent fits, to less data than the agencies hold
      unless a data folder adds it; none is an agency's assessment.
    config: {contract: {enforced: true}}
    columns:
      - name: assessment_id
        data_type: varchar
        description: "The assessment: its settings file's name."
      - name: stock_id
        data_type: varchar
        description: "{{ doc('stock_id') }}"
      - name: model
        data_type: varchar
        description: The kind of model.
      - name: first_year
        data_type: integer
        description: First year fitted.
      - name: last_year
        data_type: integer
        description: Last year fitted.
      - name: converged
        data_type: boolean
        description: False if the fit failed. It then has no estimates and gives no advice.
      - name: is_indicative
        data_type: boolean
        description: True if its data are too thin to rest a quota on.
      - name: is_simulated
        data_type: boolean
        description: True if any of its data are simulated.
      - name: message
        data_type: varchar
        description: Why it failed and what to try, or what else to know of the run.
      - name: caveat
        data_type: varchar
        description: What a reader must know before using its numbers.
      - name: settings
        data_type: varchar
        description: Its settings, as JSON.
      - name: diagnostics
        data_type: varchar
        description: Its convergence checks, as JSON.
      - name: assumptions_used
        data_type: varchar
        description: The assumptions that it rests on, as JSON.

  - name: warehouse_info
    description: >-
      One row: what wrote this file. Past builds are in the history schema.
    columns:
      - name: format_version
        description: The warehouse's format. A newer percid opens every older format.
      - name: percid_version
        description: The version of percid.
      - name: has_simulated_data
        description: >-
          True if the data folder is marked as simulated: its rows in the facts are then not real.

  - name: tac_use
    description: >-
      Harvest against the total allowable catch (TAC), by jurisdiction and in total.
    columns:
      - name: species
        description: "{{ doc('species') }}"
      - name: lake
        description: "{{ doc('lake') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: management_unit
        description: "{{ doc('management_unit') }}"
      - name: agency
        description: Jurisdiction. Null for all together.
      - name: tac
        description: The TAC, in unit.
      - name: harvest
        description: Harvest in the TAC's area, in unit. Null where unknown.
      - name: unit
        description: fish, lb or kg.
      - name: share_taken
        description: harvest / tac; 1 is the whole TAC.

  - name: sport_yardstick
    description: >-
      The lakewide sport catch rate against the management plan's yardstick (0.40 walleye per
      angler hour in Lake Erie).
    columns:
      - name: species
        description: "{{ doc('species') }}"
      - name: lake
        description: "{{ doc('lake') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: fish_per_angler_hour
        description: The lakewide sport catch rate, from cpue.
      - name: yardstick
        description: "The plan's rate: the assumption sport_yardstick."
      - name: is_met
        description: True if the rate is at or above it.

  - name: estimate_comparison
    description: >-
      Our estimates beside the agencies', wherever both give the same quantity. No published value
      is among the data of our fits.
    columns:
      - name: assessment_id
        description: "{{ doc('assessment_id') }}"
      - name: report_id
        description: "{{ doc('report_id') }}"
      - name: stock_id
        description: "{{ doc('stock_id') }}"
      - name: label
        description: >-
          What is estimated, such as abundance, recruitment, spawning_biomass or
          fishing_mortality.
      - name: year
        description: Year. Null where it does not apply.
      - name: age
        description: Age; the oldest is a plus group. Null for the total over reported ages.
      - name: estimate
        description: Our estimate.
      - name: lower
        description: Lower end of a 95% interval, where known.
      - name: upper
        description: Upper end of a 95% interval, where known.
      - name: published
        description: The report's estimate.
      - name: ratio
        description: estimate / published.
      - name: unit
        description: The unit of estimate, sd, lower and upper. Whole units, never millions.
      - name: is_indicative
        description: True if our fit's data are too thin to rest a quota on.

  - name: reconciliation
    description: >-
      Each printed number that can be recomputed, beside our value. A tolerance comes from the
      printed precision of the number and its inputs.
    columns:
      - name: report_id
        description: "{{ doc('report_id') }}"
      - name: table
        quote: true
        description: >-
          The table's number in the report, or text for figures that only its prose gives.
      - name: cell
        description: The cell's row keys and column, joined by slashes.
      - name: identity
        description: "What was recomputed: a total, rate, percentage, mean and so on."
      - name: printed
        description: The printed number, in the printed unit.
      - name: computed
        description: Our value, in the same unit. Null if its inputs are not printed.
      - name: tolerance
        description: The most that rounding can explain.
      - name: status
        description: agrees, explained (see reason) or unexplained.
      - name: reason
        description: Why it differs, or cannot be recomputed.
