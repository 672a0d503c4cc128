# Columns that several of these tables have. Below, *name stands for the column marked &name.
anchors:
  - &species {name: species, data_type: varchar, description: "{{ doc('species') }}"}
  - &lake {name: lake, data_type: varchar, description: "{{ doc('lake') }}"}
  - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
  - &level {name: level, data_type: varchar,
     description: "lake, area or management_unit. Each level holds the same records again, so do not sum across
       levels."}
  - &management_unit {name: management_unit, data_type: integer, description: "{{ doc('management_unit') }}"}
  - &area {name: area, data_type: varchar, description: "{{ doc('area') }}"}

models:
  - name: delivery_summary
    description: >-
      Commercial catch and mean delivery from a data folder's deliveries, one row per species, lake, fishing year and
      level. All weights are round weights.
    config:
      meta:
        key: [species, lake, year, level, management_unit, area]
        topic: Fishery
        question: How much was delivered, and how large was a delivery?
        filled_by: deliveries in a data folder
    columns:
      [*species, *lake, *year, *level, *management_unit, *area,
       {name: harvest_kg, data_type: double, description: "Total catch: deliveries, private sales and declarations."},
       {name: delivered_kg, data_type: double, description: "The part recorded as deliveries."},
       {name: private_sale_kg, data_type: double, description: "The part sold privately."},
       {name: declared_kg, data_type: double, description: "The part declared at the end of the season."},
       {name: deliveries, data_type: bigint,
        description: "Deliveries with a weight above zero. One is all that a fisher landed of the species at one place
          on one day, or on one ticket."},
       {name: arithmetic_mean_kg, data_type: double, description: "Mean weight of a delivery."},
       {name: arithmetic_se_kg, data_type: double, description: "Its standard error. Null for a single delivery."},
       {name: geometric_mean_kg, data_type: double, description: "Geometric mean weight of a delivery."},
       {name: geometric_se_kg, data_type: double, description: "Its standard error, by the delta method."},
       {name: source, data_type: varchar, description: "The file, and how many of its rows were summed."}]

  - name: delivery_months
    description: >-
      Commercial catch by month from a data folder's deliveries, one row per species, lake, month, place and kind of
      record.
    config:
      meta:
        key: [species, lake, year, month, management_unit, agency, gear, area, record_type]
        topic: Fishery
        question: How did the commercial catch build up over the season?
        filled_by: deliveries in a data folder
    columns:
      [*species, *lake, *year,
       {name: month, data_type: date, description: "First day of the month."},
       *management_unit,
       {name: agency, data_type: varchar, description: "{{ doc('agency') }}"},
       {name: gear, data_type: varchar, description: "{{ doc('gear') }}"},
       {name: area, data_type: varchar, description: "Named part of the lake. Null where the records name none."},
       {name: record_type, data_type: varchar, description: "delivery, private_sale or declaration."},
       {name: records, data_type: bigint, description: "Records of that kind with a weight above zero."},
       {name: harvest_kg, data_type: double, description: "Round weight."},
       {name: season_to_date_kg, data_type: double,
        description: "The species' whole catch in the lake from the start of the fishing year to the end of this month.
          The same in all of a month's rows."},
       {name: source, data_type: varchar, description: "The file."}]

  - name: survey_catch_rates
    description: >-
      Mean catch per set or hectare from a data folder's net sets and fish, one row per species, lake, survey, year,
      level and measure. Empty sets count.
    config:
      meta:
        key: [species, lake, survey, year, level, management_unit, area, measure, unit]
        topic: Surveys
        question: What did a survey catch per set?
        filled_by: net_sets, with fish or set_catches, in a data folder
    columns:
      [*species, *lake,
       &survey {name: survey, data_type: varchar, description: "The survey, as net_sets names it."},
       *year, *level, *management_unit, *area,
       {name: measure, data_type: varchar, description: "count or weight."},
       {name: unit, data_type: varchar, description: "Fish or kg per set, hectare or standard soak, such as fish_per_set."},
       {name: minimum_mesh_mm, data_type: double,
        description: "Fish from smaller meshes were left out. Null if none were."},
       {name: sets, data_type: bigint, description: "Net sets or tows."},
       {name: empty_sets, data_type: bigint, description: "Those with none of these fish."},
       {name: fish, data_type: bigint, description: "Fish caught. Null if some were only weighed."},
       {name: fish_with_estimated_weight, data_type: bigint,
        description: "Those not weighed, whose weight was predicted from their length or their sample."},
       {name: arithmetic_mean, data_type: double,
        description: "Mean of the sets' catch rates, weighted by area if the survey has strata."},
       {name: arithmetic_se, data_type: double, description: "Its standard error. Null for a single set."},
       {name: geometric_mean, data_type: double, description: "exp(mean(ln(rate + 1))) - 1."},
       {name: geometric_se, data_type: double, description: "Its standard error, by the delta method."},
       &sets_source {name: source, data_type: varchar, description: "The file, and how many sets."},
       &fish_measured {name: fish_measured, data_type: bigint,
        description: "The fish of the sample, from which the catch's lengths and ages are expanded."},
       {name: fish_unassigned, data_type: bigint,
        description: "Fish that are in the count but at no age in fct_survey_at_age, in a year that has aged fish:
          those far from every aged length, and those of which none was measured. Null for weight."}]

  - name: survey_at_length
    description: >-
      Mean catch per set or hectare by length, expanded from the measured fish to the counted catch. A class without a
      row had no fish in the samples.
    config:
      meta:
        key: [species, lake, survey, year, level, management_unit, area, length_mm]
        topic: Surveys
        question: How many fish of each length did a survey catch?
        filled_by: net_sets and fish in a data folder
    columns:
      [*species, *lake, *survey, *year, *level, *management_unit, *area,
       {name: length_mm, data_type: double,
        description: "The lower end of a 25 mm class of total length. Null for fish of unknown length."},
       {name: unit, data_type: varchar, description: "Fish per set, hectare or standard soak."},
       {name: arithmetic_mean, data_type: double,
        description: "Mean of the sets' catch rates. The classes add up to that of survey_catch_rates."},
       *fish_measured, *sets_source]

  - name: survey_strata
    description: >-
      Each stratum's catch rate and its weight in the whole lake's index, for surveys that have strata or combine
      others. A stratum without a set has a row too.
    config:
      meta:
        key: [species, lake, survey, year, measure, member_survey, stratum]
        topic: Surveys
        question: What did each stratum add to an index?
        filled_by: net_sets with strata or survey_designs, in a data folder
    columns:
      [*species, *lake,
       {name: survey, data_type: varchar, description: "The survey, or the combined survey."},
       *year,
       {name: measure, data_type: varchar, description: "count or weight."},
       {name: member_survey, data_type: varchar, description: "The survey that made the sets."},
       {name: stratum, data_type: varchar, description: "The stratum. Null for a member that has no strata."},
       {name: area_km2, data_type: double, description: "Its area."},
       {name: weight, data_type: double, description: "Its share in the index. Null if the year has no index."},
       {name: sets, data_type: bigint, description: "Net sets or tows."},
       {name: treatment, data_type: varchar,
        description: "sampled; or, without a set, the rule of survey_designs: reweight, zero or no_index."},
       {name: unit, data_type: varchar, description: "As in survey_catch_rates."},
       {name: arithmetic_mean, data_type: double,
        description: "Mean of its sets' catch rates; in a combined survey, times the catch factor."},
       {name: arithmetic_se, data_type: double, description: "Its standard error. Null for a single set."},
       {name: geometric_mean, data_type: double, description: "exp(mean(ln(rate + 1))) - 1."},
       {name: source, data_type: varchar, description: "The row that gives its area."}]

  - name: harvest_sampling
    description: >-
      What each stratum's harvest at age rests on: its harvest, its sample, and what was merged or borrowed.
    config:
      meta:
        key: [species, lake, year, management_unit, agency, gear, stratum]
        topic: Fishery
        question: How well was each harvest sampled?
        filled_by: fishery_samples and harvest in a data folder
    columns:
      [*species, *lake, *year, *management_unit,
       &agency {name: agency, data_type: varchar, description: "{{ doc('agency') }}"},
       &gear {name: gear, data_type: varchar, description: "{{ doc('gear') }}"},
       &stratum {name: stratum, data_type: varchar, description: "The stratum of the harvest. Null for all of it."},
       {name: given_as, data_type: varchar,
        description: "fish or weight. The sample's mean weight gives the other."},
       {name: harvest_fish, data_type: double, description: "Fish harvested."},
       {name: harvest_kg, data_type: double, description: "Their round weight. Null if the sample has no weights."},
       {name: mean_weight_kg, data_type: double, description: "Mean weight of the measured fish."},
       {name: measured_fish, data_type: double, description: "Fish that give its lengths, borrowed ones included."},
       {name: weighed_fish, data_type: double,
        description: "Those with a weight. The others have the weight that their length predicts."},
       {name: aged_fish, data_type: double, description: "Fish in its key, borrowed ones included."},
       {name: landings, data_type: bigint, description: "Landings that the fish came from. Null if not known."},
       {name: merged_classes_mm, data_type: varchar,
        description: "Length classes that had under two aged fish, and were merged with the nearest."},
       {name: borrowed, data_type: varchar, description: "What it borrowed, in words. Null if nothing."},
       {name: source, data_type: varchar, description: "The row that gives its harvest."}]

  - name: age_keys
    description: >-
      The age-length keys of the surveys, and of each stratum of a sampled harvest. An age without a row has no share
      in that length class.
    config:
      meta:
        key: [species, lake, year, survey, management_unit, agency, gear, stratum, length_mm, age]
        topic: Biology
        question: How old were the fish of each length?
        filled_by: fishery_samples, or net_sets with aged fish, in a data folder
    columns:
      [*species, *lake, *year,
       {name: survey, data_type: varchar, description: "The survey. Null for the key of a harvest."},
       *management_unit, *agency, *gear, *stratum,
       {name: length_mm, data_type: double,
        description: "The lower end of a class of total length. Null for fish of unknown length."},
       {name: age, data_type: integer, description: "Age in whole years."},
       {name: share, data_type: double, description: "The share of the class that has this age."},
       {name: aged_fish, data_type: double, description: "The aged fish behind that share."},
       {name: aged_from_mm, data_type: double,
        description: "The class is served by the aged fish from this length: another than its own if it was merged."},
       {name: aged_below_mm, data_type: double, description: "And below this length."},
       {name: harvest_fish, data_type: double,
        description: "The stratum's harvest of this length and age. Null for a survey."},
       {name: source, data_type: varchar, description: "The file of the fish."}]

  - name: size_at_age
    description: >-
      Length, weight and condition of aged fish, one row per species, lake, survey, year, level, sex and age. Values
      that flagged_fish marks as left out are not used. The fish are as sampled, and not expanded to set_catches.
    config:
      meta:
        key: [species, lake, survey, year, level, management_unit, area, sex, age]
        topic: Biology
        question: How long, heavy and plump were the fish of each age?
        filled_by: fish in a data folder, with age
    columns:
      [*species, *lake,
       {name: survey, data_type: varchar, description: "The survey. Null for fish that name none."},
       *year, *level, *management_unit, *area,
       {name: sex, data_type: varchar, description: "{{ doc('sex') }}"},
       {name: age, data_type: integer, description: "Age in whole years."},
       {name: fish, data_type: bigint, description: "Fish of this age."},
       {name: fish_weighed, data_type: bigint, description: "Those with a weight."},
       {name: mean_length_mm, data_type: double, description: "Mean total length."},
       {name: sd_length_mm, data_type: double, description: "Standard deviation of length."},
       {name: mean_weight_g, data_type: double, description: "Mean round weight."},
       {name: sd_weight_g, data_type: double, description: "Standard deviation of weight."},
       {name: fulton_k, data_type: double,
        description: "Mean of Fulton's condition factor, 100,000 x weight in g / length in mm cubed."},
       {name: relative_weight, data_type: double,
        description: "Mean of weight as a percentage of the species' standard weight at that length; see the
          standard_weight assumptions. Null for fish too short for the equation."}]
