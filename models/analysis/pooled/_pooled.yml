models:
  - name: cpue
    description: >-
      Harvest per unit of effort, by fishery and pooled. A pooled rate leaves out harvest that has
      no matching effort, and rod hours are never pooled across agencies. Filter on level.
    columns:
      - name: species
        description: "{{ doc('species') }}"
      - name: lake
        description: "{{ doc('lake') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: level
        description: "{{ doc('level') }}"
      - name: management_unit
        description: "{{ doc('management_unit') }}"
      - name: agency
        description: "{{ doc('agency') }}"
      - name: gear
        description: "{{ doc('gear') }}"
      - name: cpue
        description: harvest / effort.
      - name: unit
        description: Such as fish_per_angler_hour or kg_per_km.
      - name: harvest
        description: The harvest that has matching effort.
      - name: harvest_unit
        description: fish or kg.
      - name: effort
        description: The effort.
      - name: effort_unit
        description: angler_hours, rod_hours, km or lifts.

  - name: mean_age
    description: >-
      Mean age of the harvest, by fishery and pooled with the fish harvested as weights. A pool is
      left out of a year in which its usual sampling missed over a tenth of its harvest. Filter on
      level.
    columns:
      - name: species
        description: "{{ doc('species') }}"
      - name: lake
        description: "{{ doc('lake') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: level
        description: "{{ doc('level') }}"
      - name: management_unit
        description: "{{ doc('management_unit') }}"
      - name: agency
        description: "{{ doc('agency') }}"
      - name: gear
        description: "{{ doc('gear') }}"
      - name: mean_age
        description: Mean age.
      - name: unit
        description: years.
      - name: is_lower_bound
        description: >-
          True if it comes from an age composition with the plus group counted at its first age,
          so the true mean is higher.
      - name: is_complete
        description: >-
          False if the pool lacks a fishery whose printed mean is unreadable, or that was aged in
          two of its last three years.
      - name: harvest_fish
        description: The harvest that the mean stands for.

  - name: age_composition
    description: >-
      Each age's share of the harvest that was aged, by fishery and pooled. Filter on level.
    columns:
      - name: species
        description: "{{ doc('species') }}"
      - name: lake
        description: "{{ doc('lake') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: level
        description: "{{ doc('level') }}"
      - name: management_unit
        description: "{{ doc('management_unit') }}"
      - name: agency
        description: "{{ doc('agency') }}"
      - name: gear
        description: "{{ doc('gear') }}"
      - name: age
        description: "{{ doc('age') }}"
      - name: is_plus_group
        description: "{{ doc('is_plus_group') }}"
      - name: harvest_fish
        description: Fish of this age harvested.
      - name: share
        description: Their share of all ages, 0 to 1.

  - name: long_term_means
    description: >-
      The plain mean of each yearly series of harvest, effort, CPUE and mean age, with the years
      that it covers. They differ from a report's means where it used years that it does not
      print.
    columns:
      - name: species
        description: "{{ doc('species') }}"
      - name: lake
        description: "{{ doc('lake') }}"
      - name: measure
        description: harvest, effort, cpue or mean_age.
      - name: level
        description: "{{ doc('level') }}"
      - name: management_unit
        description: "{{ doc('management_unit') }}"
      - name: agency
        description: "{{ doc('agency') }}"
      - name: gear
        description: "{{ doc('gear') }}"
      - name: unit
        description: The unit of the mean.
      - name: mean
        description: The mean over the years.
      - name: first_year
        description: The first year.
      - name: last_year
        description: The last year.
      - name: year_count
        description: How many years have a value.
      - name: years
        description: Those years, such as 1975-2004, 2015-2025.
