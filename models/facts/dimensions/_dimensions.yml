models:
  - name: dim_species
    description: >-
      The species, a data folder's included.
    columns:
      - name: species
        description: The code that other tables use.
      - name: name
        description: Its name.

  - name: dim_lake
    description: >-
      The lakes, a data folder's included.
    columns:
      - name: lake
        description: The code that other tables use.
      - name: name
        description: Its name.

  - name: dim_management_unit
    description: >-
      The management units, a data folder's included.
    columns:
      - name: management_unit
        description: The code that other tables use.
      - name: name
        description: Its name.

  - name: dim_agency
    description: >-
      The agencies, a data folder's included.
    columns:
      - name: agency
        description: The code that other tables use.
      - name: name
        description: Its name.

  - name: dim_gear
    description: >-
      The gears, a data folder's included.
    columns:
      - name: gear
        description: The code that other tables use.
      - name: name
        description: Its name.

  - name: dim_stock
    description: >-
      The stocks: a species in a lake, or in a run of its management units.
    columns:
      - name: stock_id
        description: The code that other tables use.
      - name: species
        description: "{{ doc('species') }}"
      - name: lake
        description: "{{ doc('lake') }}"
      - name: first_unit
        description: Its first management unit. Null for the whole lake.
      - name: last_unit
        description: Its last management unit. Null for the whole lake.
      - name: name
        description: Its name.
      - name: source
        description: percid stocks, or the user's file and row.

  - name: dim_survey_series
    description: >-
      What each series of fct_survey_index measures: the reports' legends, decoded.
    columns:
      - name: species
        description: "{{ doc('species') }}"
      - name: report_id
        description: The report that printed it, or user.
      - name: series
        description: The series' code.
      - name: lake
        description: "{{ doc('lake') }}"
      - name: management_unit
        description: "{{ doc('management_unit') }}"
      - name: age
        description: The age that it indexes. Null for all ages.
      - name: agency
        description: "{{ doc('agency') }}"
      - name: gear
        description: "{{ doc('gear') }}"
      - name: season
        description: When it is sampled.
      - name: statistic
        description: Which mean it is.
      - name: index_unit
        description: Its unit.
      - name: description
        description: The series in words.
