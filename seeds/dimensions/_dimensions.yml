seeds:
  - name: stocks
    description: The stocks that the reports assess.
    config:
      column_types: {first_unit: integer, last_unit: integer}
  - name: codes
    description: The species, lakes, management units, agencies and gears of the reports.
  - name: ice_allowance_agencies
    description: Agencies that take the assumption ice_allowance off their commercial landings.
  - name: units_outside_tac
    description: Management units whose harvest does not count against the lake's TAC.
    config:
      column_types: {management_unit: integer}
