unit_tests:
  - name: the_headline_is_the_newest_advice_that_is_not_indicative
    model: rah
    given:
      - input: ref('rah_by_policy')
        format: csv
        rows: |
          stock_id,year,basis,is_indicative,is_in_force,rah_mean
          thin,1,published,false,true,1
          thin,2,update,false,true,1
          thin,3,refit,true,true,1
          firm,1,published,false,true,1
          firm,2,update,false,true,1
          firm,2,refit,false,true,1
          same_year,1,refit,false,true,1
          same_year,1,published,false,true,1
          same_year,2,update,false,true,
          alone,1,refit,true,true,1
    expect:
      format: csv
      rows: |
        stock_id,basis,is_headline
        thin,published,false
        thin,update,true
        thin,refit,false
        firm,published,false
        firm,update,false
        firm,refit,true
        same_year,refit,false
        same_year,published,true
        alone,refit,true
