models:
  - name: dim_species
    description: The species, a data folder's included.
    config:
      meta: {topic: Codes, question: "Which species are there?", key: [species]}
    columns:
      - {name: species, data_type: varchar, description: The code that other tables use.}
      - {name: name, data_type: varchar, description: Its name.}

  - name: dim_lake
    description: The lakes, a data folder's included.
    config:
      meta: {topic: Codes, question: "Which lakes are there?", key: [lake]}
    columns:
      - {name: lake, data_type: varchar, description: The code that other tables use.}
      - {name: name, data_type: varchar, description: Its name.}

  - name: dim_management_unit
    description: The management units, a data folder's included.
    config:
      meta: {topic: Codes, question: "Which management units are there?", key: [management_unit]}
    columns:
      - {name: management_unit, data_type: integer, description: The code that other tables use.}
      - {name: name, data_type: varchar, description: Its name.}

  - name: dim_agency
    description: The agencies, a data folder's included.
    config:
      meta: {topic: Codes, question: "Which agencies are there?", key: [agency]}
    columns:
      - {name: agency, data_type: varchar, description: The code that other tables use.}
      - {name: name, data_type: varchar, description: Its name.}

  - name: dim_gear
    description: The gears, a data folder's included.
    config:
      meta: {topic: Codes, question: "Which gears are there?", key: [gear]}
    columns:
      - {name: gear, data_type: varchar, description: The code that other tables use.}
      - {name: name, data_type: varchar, description: Its name.}

  - name: dim_survey_series
    description: "What each series of fct_survey_index measures: the reports' legends, decoded."
    config:
      meta:
        topic: Surveys
        question: What does each survey series measure?
        key: [species, report_id, series]
    columns:
      - {name: species, data_type: varchar, description: "{{ doc('species') }}"}
      - {name: report_id, data_type: varchar, description: "The report that printed it, or user."}
      - {name: series, data_type: varchar, description: The code of the series.}
      - {name: lake, data_type: varchar, description: "{{ doc('lake') }}"}
      - {name: management_unit, data_type: integer, description: "{{ doc('management_unit') }}"}
      - {name: age, data_type: integer, description: The age that it indexes. Null for all ages.}
      - {name: agency, data_type: varchar, description: "{{ doc('agency') }}"}
      - {name: gear, data_type: varchar, description: "{{ doc('gear') }}"}
      - {name: season, data_type: varchar, description: When it is sampled.}
      - {name: statistic, data_type: varchar, description: Which mean it is.}
      - {name: index_unit, data_type: varchar, description: Its unit.}
      - {name: description, data_type: varchar, description: The series in words.}
