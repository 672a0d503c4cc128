seeds:
  - name: stocks
    description: The stocks that the reports assess.
    config:
      column_types: {first_unit: integer, last_unit: integer}
  - name: codes
    description: The species, lakes, management units, agencies and gears of the reports.
  - name: units_outside_tac
    description: Management units whose harvest does not count against the lake's TAC.
    config:
      column_types: {management_unit: integer}
