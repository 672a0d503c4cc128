models:
  - name: reconciliation
    description: >-
      Each printed number that can be recomputed, beside our value. A tolerance comes from the
      printed precision of the number and its inputs.
    config:
      meta:
        key: [report_id, table, cell, identity]
        topic: Checks
        question: Do our numbers agree with the printed ones, and if not, why?
    columns:
      - {name: report_id, data_type: varchar, description: "{{ doc('report_id') }}"}
      - {name: table, quote: true, data_type: varchar,
         description: "The table's number in the report, or text for figures that only its prose gives."}
      - {name: cell, data_type: varchar, description: "The cell's row keys and column, joined by slashes."}
      - {name: identity, data_type: varchar,
         description: "What was recomputed: a total, rate, percentage, mean and so on."}
      - {name: printed, data_type: double, description: "The printed number, in the printed unit."}
      - {name: computed, data_type: double,
         description: "Our value, in the same unit. Null if its inputs are not printed."}
      - {name: tolerance, data_type: double,
         description: "The most that rounding can explain. Null if nothing is computed."}
      - {name: status, data_type: varchar,
         description: "agrees, or explained (see reason). Any other verdict stops the build."}
      - {name: reason, data_type: varchar, description: "Why it differs, or cannot be recomputed. Null if it agrees."}
      - {name: outcome, data_type: varchar,
         description: "agrees, differs or not_computed. The last two have the status explained."}
