models:
  - name: delivery_summary
    description: >-
      Commercial catch and mean delivery from a data folder's deliveries, one row per species, lake,
      fishing year and level. All weights are round weights. Empty without deliveries.
    columns:
      - {name: species, description: "{{ doc('species') }}"}
      - {name: lake, description: "{{ doc('lake') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - name: level
        description: >-
          lake, area or management_unit. Each level holds the same records again, so do not sum
          across levels.
      - {name: management_unit, description: "{{ doc('management_unit') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: harvest_kg, description: "Total catch: deliveries, private sales and declarations."}
      - {name: delivered_kg, description: "The part recorded as deliveries."}
      - {name: private_sale_kg, description: "The part sold privately."}
      - {name: declared_kg, description: "The part declared at the end of the season."}
      - name: deliveries
        description: >-
          Deliveries with a weight above zero. One is all that a fisher landed of the species at one
          place on one day, or on one ticket.
      - {name: arithmetic_mean_kg, description: "Mean weight of a delivery."}
      - {name: arithmetic_se_kg, description: "Its standard error. Null for a single delivery."}
      - {name: geometric_mean_kg, description: "Geometric mean weight of a delivery."}
      - {name: geometric_se_kg, description: "Its standard error, by the delta method."}
      - {name: source, description: "The file, and how many of its rows were summed."}
  - name: delivery_months
    description: >-
      Commercial catch by month from a data folder's deliveries, one row per species, lake, month,
      place and kind of record. Empty without deliveries.
    columns:
      - {name: species, description: "{{ doc('species') }}"}
      - {name: lake, description: "{{ doc('lake') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: month, description: "First day of the month."}
      - {name: management_unit, description: "{{ doc('management_unit') }}"}
      - {name: agency, description: "{{ doc('agency') }}"}
      - {name: gear, description: "{{ doc('gear') }}"}
      - {name: area, description: "Named part of the lake. Null where the records name none."}
      - {name: record_type, description: "delivery, private_sale or declaration."}
      - {name: records, description: "Records of that kind with a weight above zero."}
      - {name: harvest_kg, description: "Round weight."}
      - name: season_to_date_kg
        description: >-
          The species' whole catch in the lake from the start of the fishing year to the end of this
          month. The same in all of a month's rows.
      - {name: source, description: "The file."}
  - name: survey_catch_rates
    description: >-
      Mean catch per set or hectare from a data folder's net sets and fish, one row per species,
      lake, survey, year, level and measure. Empty sets count. Empty without net sets.
    columns:
      - {name: species, description: "{{ doc('species') }}"}
      - {name: lake, description: "{{ doc('lake') }}"}
      - {name: survey, description: "The survey, as net_sets names it."}
      - {name: year, description: "{{ doc('year') }}"}
      - name: level
        description: >-
          lake, area or management_unit. Each level holds the same records again, so do not sum
          across levels.
      - {name: management_unit, description: "{{ doc('management_unit') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: measure, description: "count or weight."}
      - {name: unit, description: "fish_per_set, kg_per_set, fish_per_ha or kg_per_ha."}
      - name: minimum_mesh_mm
        description: >-
          Fish from smaller meshes were left out. Null if none were.
      - {name: sets, description: "Net sets or tows."}
      - {name: empty_sets, description: "Those with none of these fish."}
      - {name: fish, description: "Fish counted."}
      - name: fish_with_estimated_weight
        description: >-
          Those not weighed, whose weight was predicted from their length.
      - {name: arithmetic_mean, description: "Mean of the sets' catch rates."}
      - {name: arithmetic_se, description: "Its standard error. Null for a single set."}
      - {name: geometric_mean, description: "exp(mean(ln(rate + 1))) - 1."}
      - {name: geometric_se, description: "Its standard error, by the delta method."}
      - {name: source, description: "The file, and how many sets."}
  - name: size_at_age
    description: >-
      Length, weight and condition of aged fish, one row per species, lake, survey, year, level, sex
      and age. Values that flagged_fish marks as left out are not used. Empty without fish.
    columns:
      - {name: species, description: "{{ doc('species') }}"}
      - {name: lake, description: "{{ doc('lake') }}"}
      - {name: survey, description: "The survey. Null for fish that name none."}
      - {name: year, description: "{{ doc('year') }}"}
      - name: level
        description: >-
          lake, area or management_unit. Each level holds the same records again, so do not sum
          across levels.
      - {name: management_unit, description: "{{ doc('management_unit') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: age, description: "Age in whole years."}
      - {name: fish, description: "Fish of this age."}
      - {name: fish_weighed, description: "Those with a weight."}
      - {name: mean_length_mm, description: "Mean total length."}
      - {name: sd_length_mm, description: "Standard deviation of length."}
      - {name: mean_weight_g, description: "Mean round weight."}
      - {name: sd_weight_g, description: "Standard deviation of weight."}
      - name: fulton_k
        description: >-
          Mean of Fulton's condition factor, 100,000 x weight in g / length in mm cubed.
      - name: relative_weight
        description: >-
          Mean of weight as a percentage of the species' standard weight at that length; see the
          standard_weight assumptions. Null for fish too short for the equation.
