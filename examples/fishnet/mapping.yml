# Ontario's FishNet tables. A project code such as LEA_IA24_001 gives the year (2024) and the
# survey (ia_001). Change the lake if it is not Erie. For a trawl or trap net, delete the EFF lines.
files:
  "FN121*":                     # the sets
    table: net_sets
    columns:
      PRJ_CD: [year, survey]
      SAM: set_id
    constants: {lake: erie}
    characters: {year: 7-8, survey: [5-6, 9-12]}

  "FN123*":                     # the catch of each species in each panel
    table: set_catches
    columns:
      PRJ_CD: [year, survey]
      SAM: set_id
      EFF: mesh_mm
      SPC: species
      GRP: size_group
      CATCNT: catch_fish
      CATWT: catch_kg
    constants: {lake: erie}
    characters: {year: 7-8, survey: [5-6, 9-12]}
    codes:
      species: {331: yellow_perch, 334: walleye}
    only: {species: [walleye, yellow_perch]}

  "FN125*":                     # the fish that were sampled
    table: fish
    columns:
      PRJ_CD: [year, survey]
      SAM: set_id
      EFF: mesh_mm
      SPC: species
      GRP: size_group
      TLEN: length_mm           # total length; FLEN, the fork length, is another quantity
      RWT: weight_g
      SEX: sex
      MAT: mature
      AGE: age
    constants: {lake: erie}
    characters: {year: 7-8, survey: [5-6, 9-12]}
    codes:
      species: {331: yellow_perch, 334: walleye}
      sex: {1: male, 2: female, 9: null}
      mature: {1: immature, 2: mature, 9: null}
    only: {species: [walleye, yellow_perch]}
