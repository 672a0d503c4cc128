# The rows are invented. Each cell is named for its case.
anchors:
  - &no_printed_checks {input: ref('printed_checks'), rows: []}
  - &no_life_history {input: ref('rec_life_history'), rows: []}
  - &no_surplus_production {input: ref('rec_surplus_production'), rows: []}

unit_tests:
  - name: a_pin_or_an_erratum_bounds_its_miss
    model: verdicts
    given:
      - *no_printed_checks
      - *no_life_history
      - *no_surplus_production
      - input: ref('rec_advice')
        format: sql
        rows: >-
          select 'r-1' as report_id, '9' as table_id, 'formula' as identity, cell,
            computed::double as computed, moves::double[][] as moves, null::double as own_rounding
          from (values
            ('agrees', 10.5, []), ('inputs_rounded', 11.5, [[-0.1, 0.6], [0.4, -0.2]]),
            ('beyond_rounding', 11.51, [[-0.1, 0.6], [0.4, -0.2]]),
            ('not_a_number', 'nan'::double, [['nan'::double, 0]]),
            ('pinned', 20.2, []), ('large', 1000.9, []), ('ours_moved', 20.3, []),
            ('print_moved', 20, []), ('pin_agrees', 10, []), ('no_reason', 20, []),
            ('never_computed', null, []), ('stopped', null, []), ('started', 20, []),
            ('unpinned_null', null, []), ('implied', 30, []), ('not_implied', 32, []),
            ('implied_and_pinned', 30, []), ('unknown', 10, [])
          ) as cases (cell, computed, moves)
      - input: ref('report_cells')
        format: sql
        rows: >-
          select 'r-1' as report_id, '9' as table_id, '10' as printed_text, 10.0::double as printed,
            0.5::double as rounding, unnest([
              'agrees', 'inputs_rounded', 'beyond_rounding', 'not_a_number', 'pinned', 'large',
              'ours_moved', 'print_moved', 'pin_agrees', 'no_reason', 'never_computed', 'stopped',
              'started', 'unpinned_null', 'implied', 'not_implied', 'implied_and_pinned'
            ]) as cell
      - input: ref('errata')
        format: csv
        rows: |
          report_id,table_id,cell,kind,implied,proof
          r-1,9,implied,contradiction,30,Proof
          r-1,9,not_implied,contradiction,30,Proof
          r-1,9,implied_and_pinned,contradiction,30,Proof
      - input: ref('pins')
        format: csv
        rows: |
          report_id,table_id,cell,identity,printed,computed,reason
          r-1,9,pinned,formula,10,20,Why
          r-1,9,large,formula,10,1000,Why
          r-1,9,ours_moved,formula,10,20,Why
          r-1,9,print_moved,formula,11,20,Why
          r-1,9,pin_agrees,formula,10,10,Why
          r-1,9,no_reason,formula,10,20,
          r-1,9,never_computed,formula,10,,Why
          r-1,9,stopped,formula,10,20,Why
          r-1,9,started,formula,10,,Why
          r-1,9,implied_and_pinned,formula,10,30,Why
          r-1,9,beyond_rounding,total,10,11.51,Another check's
          r-2,9,unpinned_null,formula,10,,Another report's
    expect:
      format: csv
      rows: |
        cell,status,outcome,reason
        agrees,agrees,agrees,
        inputs_rounded,agrees,agrees,
        beyond_rounding,unexplained,differs,
        not_a_number,unexplained,differs,
        pinned,explained,differs,Why
        large,explained,differs,Why
        ours_moved,unexplained,differs,Why
        print_moved,unexplained,differs,Why
        pin_agrees,unexplained,agrees,
        no_reason,unexplained,differs,
        never_computed,explained,not_computed,Why
        stopped,unexplained,not_computed,Why
        started,unexplained,differs,Why
        unpinned_null,unexplained,not_computed,
        implied,explained,differs,Proof
        not_implied,unexplained,differs,
        implied_and_pinned,unexplained,differs,Proof
        unknown,unexplained,differs,

  - name: a_finding_gives_the_row_to_add_or_change
    model: verdicts
    given:
      - *no_printed_checks
      - *no_life_history
      - {input: ref('rec_advice'), rows: []}
      - {input: ref('errata'), rows: []}
      - input: ref('rec_surplus_production')
        rows:
          - {report_id: r-1, table_id: '9', cell: a, identity: rate, computed: 0.25}
          - {report_id: r-1, table_id: '9', cell: b, identity: rate, computed: 0.25}
      - input: ref('report_cells')
        rows:
          - {report_id: r-1, table_id: '9', cell: a, printed_text: '0.50', printed: 0.5, rounding: 0.005}
          - {report_id: r-1, table_id: '9', cell: b, printed_text: '0.50', printed: 0.5, rounding: 0.005}
      - input: ref('pins')
        rows:
          - {report_id: r-1, table_id: '9', cell: b, identity: rate, printed: '0.50', computed: '0.3',
             reason_id: why, stated_reason: 'So, there', reason: 'So, there'}
    expect:
      rows:
        - finding: >-
            r-1 table 9, cell a: printed as 0.50, and we compute 0.25. If both are right, add to
            seeds/r_1/r_1_differences.csv the row: 9,a,rate,0.50,0.25,REASON_ID,REASON
        - finding: >-
            r-1 table 9, cell b: printed as 0.50, and we compute 0.25. They were pinned as 0.50 and
            0.3. If the change is right, change its row in seeds/r_1/r_1_differences.csv to:
            9,b,rate,0.50,0.25,why,"So, there"

  - name: idle_pins_and_idle_reports_are_findings
    model: reconciliation_findings
    given:
      - *no_surplus_production
      - input: ref('dim_report')
        rows: [{report_id: whole}, {report_id: no-advice}, {report_id: no-checks}]
      - input: ref('printed_checks')
        rows:
          - {report_id: whole, computed: 1}
          - {report_id: no-advice, computed: 1}
          - {report_id: no-checks}
      - input: ref('rec_advice')
        rows:
          - {report_id: whole, computed: 1}
          - {report_id: no-advice}
          - {report_id: no-checks, computed: 1}
      - input: ref('verdicts')
        format: csv
        rows: |
          report_id,table_id,cell,identity,finding
          whole,9,once,rate,
          whole,9,twice,rate,
          whole,9,twice,rate,
          whole,9,missed,rate,A miss.
      - input: ref('pins')
        format: csv
        rows: |
          report_id,table_id,cell,identity
          whole,9,once,rate
          whole,9,twice,rate
          whole,9,twice,rate
          whole,9,gone,rate
    expect:
      rows:
        - finding: A miss.
        - finding: >-
            whole table 9, cell gone: its pin matches no check. Remove the row from
            seeds/whole/whole_differences.csv.
        - finding: >-
            whole table 9, cell twice: it is pinned more than once. Remove all but one row from
            seeds/whole/whole_differences.csv.
        - finding: "no-advice: none of its advice is recomputed. Check its advice_method."
        - finding: "no-checks: none of its printed numbers is recomputed. Check its family."
