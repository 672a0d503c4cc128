# Columns that several of these tables have. Below, *name stands for the column marked &name.
anchors:
  - &species {name: species, data_type: varchar, description: "{{ doc('species') }}"}
  - &lake {name: lake, data_type: varchar, description: "{{ doc('lake') }}"}
  - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
  - &management_unit {name: management_unit, data_type: integer, description: "{{ doc('management_unit') }}"}
  - &agency {name: agency, data_type: varchar, description: "{{ doc('agency') }}"}

models:
  - name: creel_estimates
    description: >-
      What a data folder's creel surveys give for each stratum and fishery. A harvest that is carried forward to a later
      year is only in fct_harvest.
    config:
      meta:
        key: [species, lake, year, management_unit, agency, level, area, period, day_type, anglers, quantity]
        topic: Fishery
        question: What did the creel surveys estimate, and how precisely?
        filled_by: creel_calendar, creel_interviews, and creel_counts or creel_visits in a data folder
    columns:
      [*species, *lake, *year, *management_unit, *agency,
       {name: level, data_type: varchar, description: "stratum, or fishery for their sum. Do not sum across levels."},
       {name: area, data_type: varchar, description: "The stratum's area, if the survey has several."},
       {name: period, data_type: varchar, description: "The stratum's period, if the survey has several."},
       {name: day_type, data_type: varchar, description: "The stratum's type of day."},
       {name: anglers, data_type: varchar, description: "all, or seeking: only those who sought the species."},
       {name: quantity, data_type: varchar,
        description: "harvest_fish, angler_hours, catch_rate (fish kept per angler hour) or, from counts, boat_hours.
          All anglers' hours are the same for every species: do not sum them over species."},
       {name: estimate, data_type: double, description: "The estimate."},
       {name: se, data_type: double, description: "Its standard error. Null if it rests on one day or one interview."},
       {name: lower, data_type: double, description: "Lower end of a 95% interval. Null if se is null or zero."},
       {name: upper, data_type: double, description: "Upper end of that interval."},
       {name: design, data_type: varchar, description: "counts (aerial or roving) or bus_route."},
       {name: estimator, data_type: varchar, description: "pooled or daily."},
       {name: days, data_type: double, description: "Days in the calendar, summed over strata."},
       {name: days_sampled, data_type: integer, description: "Those with a count or visit."},
       {name: interviews, data_type: integer, description: "Interviews that were used."},
       {name: remark, data_type: varchar, description: "What was not sampled, and what stands in for it."},
       {name: source, data_type: varchar, description: "The calendar's file, and a stratum's row."}]

  - name: grid_totals
    description: >-
      Harvest, effort and survey sets by cell of 10 minutes of latitude and longitude, for the fisheries that a data folder
      gives by place. A fishery's rows add up to its total. A cell without a row is unknown, not zero.
    config:
      meta:
        key: [species, lake, year, management_unit, agency, gear, survey, measure, unit, status, latitude, longitude]
        topic: Fishery
        question: Where was the harvest taken, and the effort spent?
        filled_by: a grid or position on harvest, effort, deliveries or net_sets in a data folder
    columns:
      [{name: species, data_type: varchar, description: "Species code. Null for sets."},
       *lake, *year, *management_unit, *agency,
       {name: gear, data_type: varchar, description: "{{ doc('gear') }}"},
       {name: survey, data_type: varchar, description: "The survey, for sets."},
       {name: measure, data_type: varchar, description: "harvest, effort or sets."},
       {name: status, data_type: varchar,
        description: "shown for one cell. withheld for the sum of those that may have under three fishers, and of any that
          hides them. not_placed for the rows without a usable place. Only a shown row has a grid and coordinates."},
       {name: grid, data_type: varchar, description: "The cell's number, where the lake or agency has numbers."},
       {name: latitude, data_type: double, description: "Of the cell's middle, in degrees north."},
       {name: longitude, data_type: double, description: "Of the cell's middle, in degrees east: negative in the west."},
       {name: west, data_type: double, description: "Longitude of its western edge."},
       {name: south, data_type: double, description: "Latitude of its southern edge."},
       {name: east, data_type: double, description: "Longitude of its eastern edge."},
       {name: north, data_type: double, description: "Latitude of its northern edge."},
       {name: amount, data_type: double, description: "The sum, in unit. Null if any part is unknown."},
       {name: unit, data_type: varchar,
        description: "fish or kg for harvest, which may have a row of each; the effort's unit; or sets."},
       {name: source, data_type: varchar, description: "The file."}]

  - name: lake_outlines
    description: The points that a map's background is drawn through, in order.
    config:
      meta:
        key: [shape, point]
        topic: Codes
        question: What shape is the lake?
        filled_by: grids, or a GeoJSON file, in a data folder
    columns:
      [*lake,
       {name: shape, data_type: integer, description: "The number of a stretch of shore, or of a cell's edge."},
       {name: point, data_type: integer, description: "The point's place along it."},
       {name: latitude, data_type: double, description: "Degrees north."},
       {name: longitude, data_type: double, description: "Degrees east: negative in the west."},
       {name: grid, data_type: varchar, description: "The grid whose cell this is. Null for a shore."},
       {name: source, data_type: varchar, description: "The file."}]
