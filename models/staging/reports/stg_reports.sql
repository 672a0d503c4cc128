-- The list `reports` in dbt_project.yml. docs/reports.md says what each field means.
with listed as (
    select
        unnest(from_json('{{ tojson(var("reports")) | replace("'", "''") }}', '[{
            "report_id": "varchar", "title": "varchar", "author": "varchar", "year": "integer",
            "lake": "varchar", "family": "varchar", "advice_method": "varchar",
            "creel_years": "integer[]", "rod_hours_from": "integer", "trawl_unit": "varchar",
            "trawl_season": "varchar", "trawl_statistic": "varchar", "trawl_remark": "varchar"
        }]')) as report
)

select report.* from listed
where
    -- A table without the year, such as a data folder's, tells the newer report by its id.
    if(
        ends_with(report.report_id, '-' || report.year),
        true,
        error(report.report_id || ' in dbt_project.yml must have a year, and end with it.')
    )
