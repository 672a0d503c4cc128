models:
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
