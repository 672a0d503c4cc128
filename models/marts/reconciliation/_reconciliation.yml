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
      - name: report_id
        description: "{{ doc('report_id') }}"
      - name: table
        quote: true
        description: >-
          The table's number in the report, or text for figures that only its prose gives.
      - name: cell
        description: The cell's row keys and column, joined by slashes.
      - name: identity
        description: "What was recomputed: a total, rate, percentage, mean and so on."
      - name: printed
        description: The printed number, in the printed unit.
      - name: computed
        description: Our value, in the same unit. Null if its inputs are not printed.
      - name: tolerance
        description: The most that rounding can explain. Null if nothing is computed.
      - name: status
        description: agrees, or explained (see reason). Any other verdict stops the build.
      - name: reason
        description: Why it differs, or cannot be recomputed. Null if it agrees.
      - name: outcome
        description: agrees, differs or not_computed. The last two have the status explained.
