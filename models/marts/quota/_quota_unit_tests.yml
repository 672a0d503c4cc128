# The rows are invented.
anchors:
  - &gate {input: ref('validation_gate'), rows: []}

unit_tests:
  - name: tac_use_counts_the_tac_area_and_knows_no_total_with_a_gap
    model: tac_use
    given:
      - *gate
      - input: ref('fct_allocation')
        format: csv
        rows: |
          species,lake,year,agency,tac,tac_unit
          walleye,erie,1,OH,100,fish
          walleye,erie,1,ON,300,fish
          walleye,erie,2,,400,lb
      - input: ref('jurisdiction_harvest')
        format: csv
        rows: |
          species,lake,year,agency,in_tac_area,harvest_fish,harvest_lb
          walleye,erie,1,OH,true,50,
          walleye,erie,1,ON,true,250,
          walleye,erie,1,ON,false,70,
          sauger,erie,1,ON,true,9,
          walleye,erie,2,OH,true,50,100
          walleye,erie,2,ON,true,250,
    expect:
      format: csv
      rows: |
        year,agency,tac,harvest,share_taken
        1,OH,100,50,0.5
        1,ON,300,250,0.8333333333333334
        1,,400,300,0.75
        2,,400,,

  - name: ice_comes_off_one_agencys_commercial_landings_from_its_first_year
    model: catch_against_quota
    given:
      - *gate
      - input: ref('fct_allocation')
        format: csv
        rows: |
          species,lake,year,agency,share,tac,tac_unit
          perch,erie,1,ON,,500,kg
          perch,erie,2,,,1000,kg
          perch,erie,2,ON,0.6,,
          perch,erie,2,OH,0.4,,
      - input: ref('jurisdiction_harvest')
        format: csv
        rows: |
          species,lake,year,agency,in_tac_area,harvest_kg,source
          perch,erie,1,ON,true,400,nets
          perch,erie,2,ON,true,500,nets
          perch,erie,2,ON,true,30,anglers
          perch,erie,2,OH,true,500,nets
      - {input: ref('fct_harvest'), rows: [{gear: sport, source: anglers}]}
      - {input: ref('merged_harvest'), rows: []}
      - {input: ref('ice_allowance_agencies'), rows: [{agency: "ON"}]}
      - {input: ref('dim_stock'), rows: [{stock_id: a, species: perch, lake: erie}]}
      - input: ref('assumptions')
        rows:
          - {stock_id: a, name: ice_allowance, value: 0.1}
          - {stock_id: a, name: ice_allowance_first_year, value: 2}
    expect:
      format: csv
      rows: |
        year,agency,quota_kg,harvest_kg,ice_allowance_kg,remaining_kg,share_taken
        1,ON,500,400,0,100,0.8
        2,ON,600,530,50,120,0.8
        2,OH,400,500,0,-100,1.25

  - name: a_joint_quota_takes_the_joint_total_or_else_each_of_its_species
    model: catch_against_quota
    given:
      - *gate
      - input: ref('fct_allocation')
        format: csv
        rows: |
          species,lake,year,tac,tac_unit
          a_and_b,lake,1,100,kg
          a_and_b,lake,2,100,kg
          a_and_b,lake,3,100,kg
      - input: ref('jurisdiction_harvest')
        format: csv
        rows: |
          species,lake,year,in_tac_area,harvest_kg
          a_and_b,lake,1,true,91
          a,lake,1,true,60
          b,lake,1,true,30
          a_and_b,lake,2,true,91
          a,lake,2,true,50
          b,lake,2,true,30
          a,lake,3,true,60
      - input: ref('merged_harvest')
        rows: [{species: a, lake: lake, year: 2, is_from_user: true}]
      - {input: ref('fct_harvest'), rows: []}
      - {input: ref('ice_allowance_agencies'), rows: []}
      - {input: ref('dim_stock'), rows: []}
      - {input: ref('assumptions'), rows: []}
    expect:
      rows:
        - {year: 1, harvest_kg: 91}
        - {year: 2, harvest_kg: 80}
        - {year: 3, harvest_kg: null}
