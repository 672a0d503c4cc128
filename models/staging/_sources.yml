sources:
  - name: percid
    description: >-
      The folders of files that a build reads besides the seeds. Each source is one row with the
      folder's path; a Python model reads and checks the files.
    config:
      meta:
        external_location: "(select nullif('{folder}', '') as path)"
    tables:
      - name: data_folder
        description: A user's tables, records and settings. The path is null if none was named.
        config:
          meta:
            # For plain dbt. `percid build` sets it in warehouse/dbt_run.py.
            folder: >-
              {{ var('data', '') | string | replace("'", "''") }}
      - name: assessments
        description: The settings files of the shipped assessments, relative to the project.
        config: {meta: {folder: assessments}}
      - name: expectations
        description: The suites of data checks, relative to the project.
        config: {meta: {folder: expectations}}
