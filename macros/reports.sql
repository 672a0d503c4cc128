{# The lists `reports` and `report_families` in dbt_project.yml, as SQL. #}

{# A report's seed. Table '1.2' of the report abc-1999 is abc_1999_table_1_2; a name that starts
   with a letter ('appendix_3', 'errata') follows the prefix as it is. #}
{% macro seed_of(report, name) -%}
    {%- set suffix = ('table_' if name[0].isdigit() else '') ~ name | replace('.', '_') -%}
    {{ ref(report.report_id | replace('-', '_') ~ '_' ~ suffix) }}
{%- endmacro %}


{# The rows of one seed of every report, or of every report of a family, with their report_id. #}
{% macro of_each_report(name, family=none) -%}
    {%- for report in var('reports') if family in (none, report.family) %}
    select '{{ report.report_id }}' as report_id, * from {{ seed_of(report, name) }}
    {{ 'union all by name' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# The rows of the staging model `name` of every family that has one. #}
{% macro of_each_family(name) -%}
    {%- for family in var('report_families') if name in var('report_families')[family] %}
    select * from {{ ref('stg_' ~ family ~ '__' ~ name) }}
    {{ 'union all by name' if not loop.last }}
    {%- else %}
    select null::varchar as source_report_id where false
    {%- endfor %}
{%- endmacro %}


{# The columns by which a fact leads back to a row of report_cells. #}
{% macro source_key(cells='') -%}
    {%- set of = cells ~ '.' if cells else '' -%}
    {{ of }}report_id as source_report_id,
    {{ of }}table_id as source_table_id,
    {{ of }}cell as source_cell
{%- endmacro %}


{# A row for each cell of each report's tables. A cell's name is its row's keys and its column,
   joined by slashes: '2004/harvest/OH'. #}
{% macro printed_cells() -%}
    {%- for report in var('reports') %}
    {%- for table_id, keys in report.tables | items %}
    {%- set key_columns = '"' ~ keys | join('", "') ~ '"' %}
    select
        '{{ report.report_id }}' as report_id,
        '{{ table_id }}' as table_id,
        concat_ws('/', {{ key_columns }}, column_name) as cell,
        map({{ keys }}, [{{ key_columns }}]) as keys,
        column_name,
        printed_text
    from {{ seed_of(report, table_id | string) }}
    unpivot include nulls (printed_text for column_name in (columns(* exclude ({{ key_columns }}))))
    union all by name
    {%- endfor %}
    {%- endfor %}
    select null as cell where false
{%- endmacro %}


{# Half a unit in the last printed digit: the most that rounding can have moved a number. #}
{% macro half_last_digit(text) -%}
    case when try_cast({{ text }} as double) is not null then
        0.5 * pow(10, coalesce(try_cast(regexp_extract({{ text }}, '[eE]([-+]?[0-9]+)$', 1) as integer), 0)
            - length(regexp_extract({{ text }}, '\.([0-9]*)', 1)))
    end
{%- endmacro %}
