unit_tests:
  - name: a_total_beside_its_parts_is_a_miss_unless_blank_or_replaced
    model: identity_overlaps
    given:
      - input: ref('merged_harvest')
        format: csv
        rows: |
          species,lake,year,management_unit,agency,gear,harvest_fish,replaced_by,source
          walleye,erie,1,1,OH,sport,10,,part
          walleye,erie,1,,OH,sport,30,,whole
          walleye,erie,2,1,OH,sport,10,,part
          walleye,erie,2,,OH,sport,,,blank
          walleye,erie,3,1,OH,sport,10,,part
          walleye,erie,3,,OH,sport,30,a later row,replaced
          walleye,erie,4,1,ON,gill_net,30,,whole
          walleye,erie,4,1,ON,gill_net_small_mesh,10,,part
          walleye,erie,4,1,ON,gill_net_large_mesh,20,,part
      - {input: ref('merged_effort'), rows: []}
      - {input: ref('merged_harvest_at_age'), rows: []}
      - {input: ref('merged_allocation'), rows: []}
    expect:
      format: csv
      rows: |
        subject,miss
        walleye/erie/1/1/OH/sport,0
        walleye/erie/1/OH/sport,1
        walleye/erie/2/1/OH/sport,0
        walleye/erie/3/1/OH/sport,0
        walleye/erie/4/1/ON/gill_net,2
        walleye/erie/4/1/ON/gill_net_small_mesh,0
        walleye/erie/4/1/ON/gill_net_large_mesh,0

  - name: ages_are_held_to_their_own_reports_harvest_and_a_users_to_the_one_in_use
    model: identity_age_composition
    given:
      - input: ref('merged_harvest_at_age')
        format: csv
        rows: |
          species,lake,year,age,harvest_fish,is_from_user,source_report_id,source
          walleye,erie,1,2,600,false,old,ages
          walleye,erie,1,3,400,false,old,ages
          walleye,erie,2,2,1990,true,,ages
          walleye,erie,3,2,500,true,,ages
          walleye,erie,3,3,,true,,ages
      - input: ref('merged_harvest')
        format: csv
        rows: |
          species,lake,year,harvest_fish,is_from_user,source_report_id,replaced_by,source
          walleye,erie,1,1000,false,old,new,harvest
          walleye,erie,1,1200,false,new,,harvest
          walleye,erie,2,1500,false,old,new,harvest
          walleye,erie,2,2000,false,new,,harvest
          walleye,erie,3,900,true,,,harvest
    expect:
      format: csv
      rows: |
        subject,miss,allowed
        walleye/erie/1,0,1.5
        walleye/erie/2,10,21
