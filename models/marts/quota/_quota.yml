models:
  - name: tac_use
    description: >-
      Harvest against the total allowable catch (TAC), by jurisdiction and in total. The harvest is
      as landed. catch_against_quota first takes off Ontario's allowance for ice, so its share of a
      yellow perch TAC is lower: 0.643 in 2005, against 0.657 here.
    config:
      meta:
        key: [species, lake, year, management_unit, agency, unit]
        topic: Quota
        question: How much of the TAC was landed?
    columns:
      - {name: species, data_type: varchar, description: "{{ doc('species') }}"}
      - {name: lake, data_type: varchar, description: "{{ doc('lake') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: management_unit, data_type: integer, description: "{{ doc('management_unit') }}"}
      - {name: agency, data_type: varchar, description: "Jurisdiction. Null for all together."}
      - {name: tac, data_type: double, description: "The TAC, in unit."}
      - {name: harvest, data_type: double, description: "Harvest in the TAC's area, in unit. Null where unknown."}
      - {name: unit, data_type: varchar, description: "fish, lb or kg."}
      - {name: share_taken, data_type: double, description: "harvest / tac; 1 is the whole TAC."}

  - name: catch_against_quota
    description: >-
      Harvest against each quota that is set by weight, after Ontario's ice allowance, one row per
      species, lake, year, management unit and agency. A joint quota has a species such as
      walleye_and_sauger. For TACs in fish, see tac_use, which makes no allowance for ice and so
      gives a higher share of a yellow perch TAC.
    config:
      meta:
        key: [species, lake, year, management_unit, agency]
        topic: Quota
        question: How much of a quota by weight is left?
    columns:
      - {name: species, data_type: varchar, description: "{{ doc('species') }}"}
      - {name: lake, data_type: varchar, description: "{{ doc('lake') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: management_unit, data_type: integer, description: "{{ doc('management_unit') }}"}
      - {name: agency, data_type: varchar, description: "{{ doc('agency') }}"}
      - {name: quota_kg, data_type: double, description: "The agency's TAC, or its share of the management unit's."}
      - {name: harvest_kg, data_type: double,
         description: "Round weight as landed. Null unless every part of it is known."}
      - {name: ice_allowance_kg, data_type: double,
         description: "The part of Ontario's commercial landings that is not debited; see the assumption
           ice_allowance."}
      - {name: debited_kg, data_type: double, description: "Harvest less the ice allowance."}
      - {name: remaining_kg, data_type: double,
         description: "Quota less the debited weight; negative if it was exceeded."}
      - {name: share_taken, data_type: double, description: "Debited weight over quota."}
