# The rows are invented.
unit_tests:
  - name: a_partly_entered_year_has_gaps_for_the_last_printed_years_fisheries
    model: effort_with_gaps
    given:
      - input: ref('fct_effort')
        format: csv
        rows: |
          species,lake,year,management_unit,agency,gear,effort,effort_unit
          walleye,erie,2,1,OH,sport,10,angler_hours
          walleye,erie,3,1,ON,trap_net,5,lifts
          walleye,erie,4,,,,9,km
      # No gap for a fishery that had ended, was idle, or that a newer report withdrew.
      - input: ref('merged_effort')
        format: csv
        rows: |
          species,lake,year,management_unit,agency,gear,effort,effort_unit,is_newest_printed
          walleye,erie,1,2,OH,sport,10,angler_hours,true
          walleye,erie,2,1,OH,sport,10,angler_hours,true
          walleye,erie,2,1,OH,sport,11,angler_hours,false
          walleye,erie,2,1,ON,gill_net,7,km,true
          walleye,erie,2,1,MI,sport,3,angler_hours,false
          walleye,erie,2,1,MI,sport,0,angler_hours,true
    expect:
      format: csv
      rows: |
        year,management_unit,agency,gear,effort,effort_unit
        2,1,OH,sport,10,angler_hours
        3,1,ON,trap_net,5,lifts
        3,1,OH,sport,,angler_hours
        4,,,,9,km

  - name: a_printed_total_stands_until_a_user_revises_its_agency
    model: jurisdiction_harvest
    given:
      - input: ref('merged_harvest')
        rows: [{species: walleye, lake: erie, year: 1, agency: MI, is_from_user: true}]
      - input: ref('agency_harvest')
        format: csv
        rows: |
          species,lake,year,agency,in_tac_area,harvest_fish
          walleye,erie,1,OH,true,1234
          walleye,erie,1,MI,true,567
      - input: ref('harvest_with_gaps')
        format: csv
        rows: |
          species,lake,year,management_unit,agency,harvest_fish
          walleye,erie,1,1,OH,1000
          walleye,erie,1,1,MI,600
          walleye,erie,1,4,NY,80
      - input: ref('units_outside_tac')
        rows: [{species: walleye, lake: erie, management_unit: 4}]
    expect:
      format: csv
      rows: |
        agency,in_tac_area,harvest_fish
        OH,true,1234
        MI,true,600
        NY,false,80
