models:
  - name: report_cells
    description: >-
      Every cell of every seed, as printed and as used. The transcription is model-made from OCR
      text, and checked by the tables' own arithmetic. A fact's source_report_id, source_table_id
      and source_cell are report_id, table_id and cell here.
    config:
      meta:
        key: [report_id, table_id, cell]
        topic: Sources
        question: What does the report print in this cell?
    columns:
      - {name: report_id, data_type: varchar, description: "{{ doc('report_id') }}"}
      - {name: table_id, data_type: varchar,
         description: "The table's number in the report, or text for figures that only its prose gives."}
      - {name: cell, data_type: varchar, description: "The cell's row keys and column, joined by slashes."}
      - {name: printed_text, data_type: varchar, description: "The cell as printed. Null if blank or unreadable."}
      - {name: printed, data_type: double, description: "The same as a number, in the printed unit."}
      - {name: value, data_type: double, description: "The number that the facts use, after errata."}
      - {name: rounding, data_type: double, description: "Half a unit in the last printed digit."}
      - {name: has_erratum, data_type: boolean, description: "True if errata has a row for it."}
      - {name: source, data_type: varchar, description: "Report and table, as in a fact's source."}

  - name: errata
    description: >-
      Damaged cells, and places where a report contradicts itself, each with its proof. An erratum
      that matches nothing fails the build.
    config:
      meta:
        key: [report_id, table_id, cell]
        topic: Sources
        question: Where is a report damaged, or at odds with itself?
        required: [kind, facts_use, proof]
    columns:
      - {name: report_id, data_type: varchar, description: "{{ doc('report_id') }}"}
      - {name: table_id, data_type: varchar,
         description: "The table's number in the report, or text for figures that only its prose gives."}
      - {name: cell, data_type: varchar, description: "The cell's row keys and column, joined by slashes."}
      - {name: kind, data_type: varchar,
         description: "ocr_damage (the seed holds the proved value), contradiction (it holds the printed one),
           unreadable (it is empty) or doubtful (suspect, but unproved).",
         config: {meta: {values: {ocr_damage: [], contradiction: [], unreadable: [], doubtful: []}}}}
      - {name: source_text, data_type: varchar, description: "What the OCR text shows."}
      - {name: seed_text, data_type: varchar, description: "What the seed holds."}
      - {name: implied, data_type: varchar, description: "What the report's other numbers imply."}
      - {name: facts_use, data_type: varchar, description: "printed, implied or nothing.",
         config: {meta: {values: {printed: [], implied: [], nothing: []}}}}
      - {name: proof, data_type: varchar, description: "The arithmetic or evidence."}
      - {name: waives, data_type: varchar,
         description: "The checks on the facts that this contradiction excuses, if any."}

  - name: printed_tables
    description: >-
      Every table that the reports print, and how much of it is here.
    config:
      meta:
        key: [report_id, table_id]
        topic: Sources
        question: Which of a report's tables are here?
    columns:
      - {name: report_id, data_type: varchar, description: "{{ doc('report_id') }}"}
      - {name: table_id, data_type: varchar,
         description: "The table's number in the report, or text for figures that only its prose gives."}
      - {name: subject, data_type: varchar, description: "What the table holds."}
      - {name: status, data_type: varchar, description: "loaded, partly_lost or lost."}
      - {name: note, data_type: varchar, description: "What is missing, and why."}

  - name: replaced_rows
    description: >-
      Shipped rows whose place was taken by a row with the same key, from a newer report or from a
      data folder.
    config:
      meta:
        grain: One replaced row
        topic: Sources
        question: Which figures did a newer report, or my own data, replace?
        filled_by: a row of a data folder, or of a newer report, that repeats a shipped key
    columns:
      - {name: table_name, data_type: varchar, description: "The table, as a data folder names it, such as harvest."}
      - {name: source, data_type: varchar, description: "Where the replaced row came from."}
      - {name: replaced_by, data_type: varchar,
         description: "The newer report and its table, or the user's file and row."}
      - {name: replaced_row, data_type: varchar,
         description: "The replaced row, as JSON; read a value with replaced_row ->> 'harvest_fish'."}
      - {name: source_report_id, data_type: varchar, description: "With the next two, the key of report_cells."}
      - {name: source_table_id, data_type: varchar, description: "The table that prints it."}
      - {name: source_cell, data_type: varchar,
         description: "The cell. All three are null for a row that no report prints."}

  - name: dim_report
    description: >-
      The agency reports that the warehouse is built from: those shipped, and those in a data folder's
      published_estimates.
    config:
      meta:
        key: [report_id]
        topic: Sources
        question: Which reports is the warehouse built from?
    columns:
      - {name: report_id, data_type: varchar, description: "The code that other tables use."}
      - {name: title, data_type: varchar, description: "The title to cite, or the data folder's file."}
      - {name: author, data_type: varchar, description: "Who wrote it. Null for a data folder's."}
      - {name: year, data_type: integer, description: "The year it is dated."}
      - {name: lake, data_type: varchar, description: "{{ doc('lake') }}"}
      - {name: is_from_user, data_type: boolean,
         description: "True if a data folder gives it. Its arithmetic is then not in reconciliation."}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
