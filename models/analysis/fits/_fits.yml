models:
  - name: estimates
    description: >-
      Everything that percid's own fits estimate, one row per assessment, label and stratum. Read
      the assessment's caveat in assessments first. The agencies' numbers are in
      published_estimates.
    config:
      contract: {enforced: true}
      meta:
        key: [assessment_id, label, year, age, fleet, sex, area]
        topic: Estimates
        question: What do percid's own fits estimate?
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
    config:
      contract: {enforced: true}
      meta:
        key: [assessment_id]
        topic: Estimates
        question: Which fits were made, did they converge, and what must I know of each?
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
        description: >-
          True if no quota should rest on it: its settings say so, or its data or its retrospective
          bias fall short of the rule for age-structured fits.
      - name: is_simulated
        data_type: boolean
        description: True if any of its data are simulated.
      - name: message
        data_type: varchar
        description: "One remark a line: why it failed and what to try, then warnings, then notes."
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
      - name: offers
        data_type: varchar
        description: >-
          What its kind of model can give, separated by spaces: abundance_at_age (and so an RAH),
          covariance, peels (refits without the last years), msy, and what another fit can take:
          natural_mortality, selectivity_at_age and corrected_index. Null for none of these.
      - name: indicative_reasons
        data_type: varchar
        description: >-
          Why an age-structured fit is indicative, a sentence for each reason. Null if it is not,
          and for other kinds, which are indicative only by their settings.

  - name: estimate_covariance
    description: >-
      The delta-method covariance of what advice starts from: the projection year's abundance and
      selectivity at age, and the next year's recruits where an index has seen them. One row per
      ordered pair of estimates.
    config:
      meta:
        key: [assessment_id, label_a, year_a, age_a, label_b, year_b, age_b]
        topic: Estimates
        question: How do the errors of the estimates that advice starts from go together?
    columns:
      - {name: assessment_id, data_type: varchar, description: "{{ doc('assessment_id') }}"}
      - {name: label_a, data_type: varchar, description: "The first estimate's label."}
      - {name: year_a, data_type: integer, description: "The first estimate's year."}
      - {name: age_a, data_type: integer, description: "The first estimate's age. Null for forecast_recruitment."}
      - {name: label_b, data_type: varchar, description: "The second estimate's label."}
      - {name: year_b, data_type: integer, description: "The second estimate's year."}
      - {name: age_b, data_type: integer, description: "The second estimate's age. Null for forecast_recruitment."}
      - {name: covariance, data_type: double, description: "In the product of the two estimates' units."}
