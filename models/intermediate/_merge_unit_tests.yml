# The rows are invented. A unit test has no field dictionary, so each says what key_of gives.
anchors:
  - &reports
    input: ref('stg_reports')
    rows:
      # Not in the order of their ids.
      - {report_id: z-2001, year: 2001}
      - {report_id: a-2002, year: 2002}

unit_tests:
  - name: the_newest_report_wins_and_a_user_over_all
    model: merged_mean_age
    overrides: {macros: {key_of: [year, agency]}}
    given:
      - *reports
      - input: ref('stg_wtg__mean_age')
        format: csv
        rows: |
          year,agency,source_report_id,source
          1,OH,z-2001,old
          2,OH,z-2001,old
          2,OH,a-2002,new
          3,,z-2001,old
          3,,a-2002,new
          3,OH,a-2002,new
      - input: ref('user_data')
        format: sql
        rows: >-
          select [{'year': 3, 'agency': null::varchar, 'source': 'mine'},
                  {'year': 4, 'agency': 'OH', 'source': 'mine'}] as mean_age
    expect:
      format: csv
      rows: |
        year,agency,source,replaced_by,is_from_user,is_newest_printed
        1,OH,old,,false,true
        2,OH,old,new,false,false
        2,OH,new,,false,true
        3,,old,mine,false,false
        3,,new,mine,false,true
        3,OH,new,,false,true
        3,,mine,,true,
        4,OH,mine,,true,

  - name: ages_with_another_plus_group_replace_all_older_ages
    model: merged_harvest_at_age
    overrides: {macros: {key_of: [year, age]}}
    given:
      - *reports
      - input: ref('stg_wtg__harvest_at_age')
        format: csv
        rows: |
          year,age,is_plus_group,source_report_id,source
          1,2,false,z-2001,old
          1,3,true,z-2001,old
          1,2,true,a-2002,new
          2,2,false,a-2002,new
          2,3,true,a-2002,new
          3,2,false,a-2002,new
          3,3,true,a-2002,new
      - {input: ref('stg_yptg__harvest_at_age'), rows: []}
      - input: ref('user_data')
        format: sql
        rows: >-
          select [{'year': 2, 'age': 4, 'is_plus_group': true, 'source': 'mine'},
                  {'year': 3, 'age': 2, 'is_plus_group': false, 'source': 'mine'}] as harvest_at_age
    expect:
      format: csv
      rows: |
        year,age,source,replaced_by
        1,2,old,new
        1,3,old,new
        1,2,new,
        2,2,new,mine
        2,3,new,mine
        2,4,mine,
        3,2,new,mine
        3,3,new,
        3,2,mine,

  - name: reports_keep_their_own_series_and_a_user_continues_the_newest
    model: merged_survey_index
    overrides: {macros: {key_of: [report_id, series, year]}}
    given:
      - *reports
      - input: ref('stg_wtg__survey_index')
        format: csv
        rows: |
          species,report_id,series,year,index_unit,source_report_id,source
          walleye,z-2001,west_trawl,1,per_hour,z-2001,old
          walleye,a-2002,west_trawl,1,per_hectare,a-2002,new
      - {input: ref('stg_yptg__survey_index'), rows: []}
      - input: ref('user_data')
        format: sql
        rows: >-
          select [{'species': 'walleye', 'report_id': 'user', 'series': 'West Trawl', 'year': 1,
                   'lake': null::varchar, 'management_unit': null::integer, 'age': null::integer,
                   'index_unit': null::varchar, 'source': 'mine'}] as survey_index
    expect:
      format: csv
      rows: |
        report_id,series,index_unit,replaced_by
        z-2001,west_trawl,per_hour,
        a-2002,west_trawl,per_hectare,mine
        user,west_trawl,per_hectare,
