models:
  - name: reconciliation
    description: >-
      Each printed number that can be recomputed, beside our value. A tolerance comes from the
      printed precision of the number and its inputs.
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
        description: The most that rounding can explain.
      - name: status
        description: agrees, explained (see reason) or unexplained.
      - name: reason
        description: Why it differs, or cannot be recomputed.
