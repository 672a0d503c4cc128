seeds:
  - name: sites
    description: >-
      The area of each packing shed and netting site. Lake Manitoba's are from manitoba-2023: the
      Narrows' sheds, and the index netting sites. A data folder's sites table adds to them.
  - name: delivery_defaults
    description: >-
      The agency and gear of a lake's deliveries that name none. Deliveries that name no lake are
      from the one default lake.
  - name: species_limits
    description: >-
      Sizes that no fish of a species has, by which a wrong unit is told. They are assumed, and lie
      well beyond the largest on record. An adult here is a fish of age 2 or more.
  - name: agency_effort_rules
    description: >-
      Agencies that measure effort in a way of their own. Where one counts anglers' rods, plain
      hours are not read as angler hours. Targeted effort that names no agency or gear is that of
      the one agency with a targeted_gear.
  - name: lake_bounds
    description: >-
      The degrees that a lake lies within, by which a wrong position is told. Where is_numbered, a
      10-minute cell's grid is 100 x its row + its column, each counted from 1 in the north-west.
