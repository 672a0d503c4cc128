name: percid
profile: percid
require-dbt-version: [">=1.11.0", "<1.12.0"]

# tests/ holds pytest tests; data is tested by the suites in expectations/.
test-paths: []
analysis-paths: []

flags:
  send_anonymous_usage_stats: false

vars:
  percid:
    # The kinds of assessment, by the name that a settings file gives as its `model`.
    assessment_kinds: [catch_at_age, surplus_production, life_history]

seeds:
  percid:
    +schema: raw
    +quote_columns: true
    +full_refresh: true

models:
  percid:
    # Tables, not views: a view stores the database's name and breaks when the file is renamed.
    +materialized: table
    +persist_docs: {relation: true, columns: true}
    staging:
      +schema: staging
      +persist_docs: {relation: false, columns: false}
    # Only what users may rely on goes in schema main. The rest is in a folder named internal.
    intermediate: &internal
      +schema: internal
      +persist_docs: {relation: false, columns: false}
    validation: {internal: *internal}
    analysis: {internal: *internal}
    marts: {internal: *internal}
