# The rows are invented.
unit_tests:
  - name: size_at_age_takes_a_row_for_as_many_fish_as_its_count
    model: size_at_age
    given:
      - {input: ref('flagged_fish'), rows: []}
      - {input: ref('dim_stock'), rows: []}
      - {input: ref('assumptions'), rows: []}
      - input: ref('fct_fish')
        format: csv
        rows: |
          species,lake,year,age,length_mm,count
          walleye,erie,1,3,400,3
          walleye,erie,1,3,440,1
          walleye,erie,1,3,900,0
          walleye,erie,1,4,500,0
    expect:
      format: csv
      rows: |
        age,fish,mean_length_mm,sd_length_mm
        3,4,410,20
