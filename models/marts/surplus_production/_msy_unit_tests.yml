# The rows are invented.
anchors:
  - &stocks
    input: ref('dim_stock')
    rows:
      - {stock_id: w, species: walleye, lake: lake}
      - {stock_id: s, species: sauger, lake: lake}

unit_tests:
  - name: only_sound_fits_give_advice_and_all_in_kg
    model: production_models
    given:
      - input: ref('published_estimates')
        rows:
          - {report_id: a-2001, stock_id: w, label: r, estimate: 0.5}
          - {report_id: a-2001, stock_id: w, label: carrying_capacity, estimate: 800}
          - {report_id: a-2002, stock_id: w, label: msy, estimate: 90}
      - input: ref('assessments')
        format: csv
        rows: |
          assessment_id,offers,converged,is_indicative
          in_kg,msy peels,true,false
          in_tonnes,msy,true,false
          failed,msy,false,false
          indicative,msy,true,true
          of_another_kind,peels,true,false
      - input: ref('estimates')
        format: csv
        rows: |
          assessment_id,label,estimate,upper,unit
          in_kg,msy,2,3,kg
          in_tonnes,msy,2,3,t
          failed,msy,2,3,kg
          indicative,msy,2,3,kg
          of_another_kind,msy,2,3,kg
    expect:
      format: csv
      rows: |
        basis,report_id,assessment_id,msy,msy_upper,unit,is_from_r_and_k
        published,a-2001,,100,,kg,true
        published,a-2002,,90,,kg,false
        refit,,in_kg,2,3,kg,false
        refit,,in_tonnes,2000,3000,kg,false

  - name: areas_are_summed_only_if_every_fished_one_has_a_fit
    model: msy_candidates
    given:
      - *stocks
      - input: ref('production_models')
        format: csv
        rows: |
          basis,stock_id,year,unit,area,index_name,r,carrying_capacity,msy
          refit,w,2,kg,,net,0.2,1000,50
          refit,w,2,kg,,delivery,0.4,600,60
          refit,w,1,kg,,outdated,0.1,100,1
          refit,w,2,kg,north,net,,,10
          refit,w,2,kg,north,delivery,,,12
          refit,w,2,kg,south,delivery,,,30
          refit,s,2,kg,north,net,,,1
          refit,s,2,kg,south,net,,,2
      - input: ref('fct_area_harvest')
        rows: [{species: sauger, lake: lake, year: 2, area: narrows, harvest_kg: 5}]
    expect:
      format: csv
      rows: |
        stock_id,method,index_name,msy,note
        w,lake,net,50,
        w,lake,delivery,60,
        w,lowest_r_lowest_k,,30,"r from net, K from delivery"
        w,sum_of_areas,net,40,north + south (from delivery)
        w,sum_of_areas,delivery,42,north + south

  - name: the_lowest_msy_is_advised_and_printed_advice_keeps_the_printed_harvest
    model: msy_advice
    given:
      - *stocks
      - input: ref('msy_candidates')
        format: csv
        rows: |
          basis,stock_id,year,unit,msy
          published,w,1,kg,100
          refit,w,1,kg,80
          refit,w,1,kg,40
      - input: ref('merged_harvest')
        format: csv
        rows: |
          species,lake,year,harvest_kg,is_newest_printed
          walleye,lake,1,45,false
          walleye,lake,1,50,true
          walleye,lake,1,60,
      - input: ref('fct_harvest')
        rows: [{species: walleye, lake: lake, year: 1, harvest_kg: 60}]
    expect:
      format: csv
      rows: |
        basis,msy,is_most_precautionary,harvest_over_msy
        published,100,true,0.5
        refit,80,false,0.75
        refit,40,true,1.5

  - name: a_joint_quota_needs_both_species_in_one_year
    model: combined_quota
    given:
      - *stocks
      - input: ref('msy_advice')
        format: csv
        rows: |
          basis,stock_id,year,unit,msy,harvest,is_most_precautionary
          refit,w,1,kg,80,90,true
          refit,w,1,kg,95,90,false
          refit,s,1,kg,20,10,true
          published,w,1,kg,70,90,true
          published,s,2,kg,30,10,true
      - {input: ref('merged_allocation'), rows: []}
      - input: ref('fct_allocation')
        rows: [{species: walleye_and_sauger, lake: lake, year: 1, tac: 200, tac_unit: kg}]
    expect:
      rows:
        - {basis: refit, advised_quota_kg: 100, harvest_kg: 100, harvest_over_quota_in_force: 0.5}
