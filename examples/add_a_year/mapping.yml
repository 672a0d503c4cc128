# How percid reads this folder's exports. The files with a table's own name need no entry.
files:
  "creel_estimates_*.csv":
    - table: harvest
      columns:
        SURV_YR: year
        STATE: agency
        DISTRICT: management_unit
        TARGET_SPP: species
        EST_HARV_N: harvest_fish
      constants: {lake: erie, gear: sport}
      codes: {management_unit: {D1: 1, D2: 2, D3: 3}}
      skip_totals: true
    - table: effort
      columns:
        SURV_YR: year
        STATE: agency
        DISTRICT: management_unit
        TARGET_SPP: species
        ANGLER_HRS: effort
      constants: {lake: erie, gear: sport, effort_unit: angler_hours}
      codes: {management_unit: {D1: 1, D2: 2, D3: 3}}
      skip_totals: true

  "ontario_landings_*.csv":
    - table: harvest
      columns: {QUOTA_YR: year, ZONE: management_unit, SPC: species, LANDED_N: harvest_fish}
      constants: {lake: erie, agency: ON, gear: gill_net}
      codes: {species: {334: walleye}}
    - table: targeted_effort
      columns:
        QUOTA_YR: year
        ZONE: management_unit
        SPC: species
        TGT_KM: targeted_effort_km
        TGT_N: targeted_harvest_fish
      constants: {lake: erie, agency: ON, gear: gill_net}
      codes: {species: {334: walleye}}

  "fall_gill_net.xlsx":
    - table: net_sets
      sheets: Lifts
      columns: {SURV_YR: year, SERIAL: set_id, DISTRICT: management_unit}
      constants: {lake: erie, survey: fall_gill_net}
    - table: fish
      sheets: "20*"
      columns:
        SERIAL: set_id
        SPP: species
        TL_MM: length_mm
        WT_KG: weight_kg
        FINAL_AGE: age
        SEX_CD: sex
        GONAD: mature
      constants: {lake: erie, survey: fall_gill_net}
      codes:
        species: {334: walleye}
        age: {-9: null}
        sex: {1: male, 2: female, 9: null}
        mature: {Developing: mature, Ripe: mature, Spent: mature}

  "trawl_tows_*.csv":
    table: net_sets
    columns: {serial: set_id, tow.date: date, area.ha: swept_ha}
    constants: {lake: erie, survey: august_trawl}

  "trawl_catch_*.csv":
    table: set_catches
    columns:
      serial: set_id
      tow.date: date
      species.name: species
      size.class: size_group
      n.caught: catch_fish
    constants: {lake: erie, survey: august_trawl}
    only: {species: [Yellow Perch]}

  "trawl_lengths_*.csv":
    table: fish
    columns:
      serial: set_id
      tow.date: date
      species.name: species
      size.class: size_group
      tl.mm: length_mm
    constants: {lake: erie, survey: august_trawl}
