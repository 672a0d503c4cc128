# Columns that several of these tables have. Below, *name stands for the column marked &name.
anchors:
  - &species {name: species, data_type: varchar, description: "{{ doc('species') }}"}
  - &lake {name: lake, data_type: varchar, description: "{{ doc('lake') }}"}
  - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
  - &level {name: level, data_type: varchar, description: "{{ doc('level') }}"}
  - &management_unit {name: management_unit, data_type: integer, description: "{{ doc('management_unit') }}"}
  - &agency {name: agency, data_type: varchar, description: "{{ doc('agency') }}"}
  - &gear {name: gear, data_type: varchar, description: "{{ doc('gear') }}"}

models:
  - name: cpue
    description: >-
      Harvest per unit of effort, by fishery and pooled. A pooled rate leaves out harvest that has no matching effort,
      and rod hours are never pooled across agencies. Filter on level.
    config:
      meta:
        key: [species, lake, year, level, management_unit, agency, gear, unit]
        topic: Fishery
        question: What was caught per unit of effort?
    columns:
      [*species, *lake, *year, *level, *management_unit, *agency, *gear,
       {name: cpue, data_type: double, description: "harvest / effort."},
       {name: unit, data_type: varchar, description: "Such as fish_per_angler_hour or kg_per_km."},
       {name: harvest, data_type: double, description: "The harvest that has matching effort."},
       {name: harvest_unit, data_type: varchar, description: "fish or kg."},
       {name: effort, data_type: double, description: "The effort."},
       {name: effort_unit, data_type: varchar, description: "angler_hours, rod_hours, km or lifts."}]

  - name: mean_age
    description: >-
      Mean age of the harvest, by fishery and pooled with the fish harvested as weights. A pool is left out of a year in
      which its usual sampling missed over a tenth of its harvest. Filter on level.
    config:
      meta:
        key: [species, lake, year, level, management_unit, agency, gear]
        topic: Fishery
        question: How old was the harvest, on average?
    columns:
      [*species, *lake, *year, *level, *management_unit, *agency, *gear,
       {name: mean_age, data_type: double, description: "Mean age."},
       {name: unit, data_type: varchar, description: "years."},
       {name: is_lower_bound, data_type: boolean,
        description: "True if it comes from an age composition with the plus group counted at its first age, so the
          true mean is higher."},
       {name: is_complete, data_type: boolean,
        description: "False if the pool lacks a fishery whose printed mean is unreadable, or that was aged in two of
          its last three years."},
       {name: harvest_fish, data_type: double, description: "The harvest that the mean stands for."}]

  - name: age_composition
    description: Each age's share of the harvest that was aged, by fishery and pooled. Filter on level.
    config:
      meta:
        key: [species, lake, year, level, management_unit, agency, gear, age]
        topic: Fishery
        question: What share of the harvest was of each age?
    columns:
      [*species, *lake, *year, *level, *management_unit, *agency, *gear,
       {name: age, data_type: integer, description: "{{ doc('age') }}"},
       {name: is_plus_group, data_type: boolean, description: "{{ doc('is_plus_group') }}"},
       {name: harvest_fish, data_type: double, description: "Fish of this age harvested."},
       {name: share, data_type: double, description: "Their share of all ages, 0 to 1."}]

  - name: long_term_means
    description: >-
      The plain mean of each yearly series of harvest, effort, CPUE and mean age, with the years that it covers. They
      differ from a report's means where it used years that it does not print.
    config:
      meta:
        key: [species, lake, measure, level, management_unit, agency, gear, unit]
        topic: Fishery
        question: What are the long-term means of harvest, effort, catch rate and age?
    columns:
      [*species, *lake,
       {name: measure, data_type: varchar, description: "harvest, effort, cpue or mean_age."},
       *level, *management_unit, *agency, *gear,
       {name: unit, data_type: varchar, description: "The unit of the mean."},
       {name: mean, data_type: double, description: "The mean over the years."},
       {name: first_year, data_type: integer, description: "The first year."},
       {name: last_year, data_type: integer, description: "The last year."},
       {name: year_count, data_type: integer, description: "How many years have a value."},
       {name: years, data_type: varchar, description: "Those years, such as 1975-2004, 2015-2025."}]
