anchors:
  - &stock_id {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
  - &report_id {name: report_id, data_type: varchar, description: "The report whose estimate is carried on."}
  - &year {name: year, data_type: integer, description: "The year that it is carried on to."}
  - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

models:
  - name: updates
    description: >-
      Each stock's newest published abundance, carried on by the harvest taken since. This does not check the agency's
      estimate. A year that could not be reached has no numbers, and a warning that says why.
    config:
      meta:
        key: [stock_id, year]
        topic: Advice
        question: How many fish does the last report leave, after the harvest since?
        filled_by: harvest in a data folder, from the year of a stock's newest report on
    columns:
      - *stock_id
      - *year
      - *report_id
      - {name: years_carried, data_type: integer, description: "Years since the report's own advice year."}
      - {name: gives_advice, data_type: boolean,
         description: "True for the last year reached, unless the harvest goes three years or more past the report."}
      - {name: abundance, data_type: double, description: "Fish of the reported ages at the start of the year."}
      - {name: abundance_sd, data_type: double,
         description: "Its standard deviation. Null if the report gives no uncertainty."}
      - {name: last_harvest_fish, data_type: double, description: "Fish of the reported ages taken in the year before."}
      - {name: aged_share, data_type: double,
         description: "The share of those whose ages are from harvest_at_age. The rest follow the report's selectivity."}
      - {name: recruits, data_type: double, description: "Fish of the first reported age."}
      - {name: recruit_source, data_type: varchar,
         description: "printed (the report's forecast), index (its regression on a survey) or stand_in (neither)."}
      - {name: next_recruits, data_type: double, description: "The recruits of the year after, for the risk."}
      - {name: next_recruits_sd, data_type: double, description: "Their standard deviation, where known."}
      - {name: next_recruit_source, data_type: varchar, description: "As recruit_source, for those."}
      - {name: warning, data_type: varchar, description: "What needs action, or why the year has no numbers."}
      - {name: note, data_type: varchar, description: "What was carried on, and what was filled in."}
      - *is_simulated

  - name: updates_by_age
    description: The abundance of each year in updates, by age.
    config:
      meta:
        key: [stock_id, year, age]
        topic: Advice
        question: Which ages does the last report leave, after the harvest since?
        filled_by: harvest in a data folder, from the year of a stock's newest report on
    columns:
      - *stock_id
      - *year
      - {name: age, data_type: integer, description: "Age in years; the oldest is a plus group."}
      - *report_id
      - {name: abundance, data_type: double, description: "Fish at the start of the year."}
      - {name: abundance_sd, data_type: double,
         description: "Its standard deviation; the ages err together. Null if the report gives no uncertainty."}
      - *is_simulated
