{# Every cell of a report's seeds, one row each, with the report's errata applied.

   `tables` maps a table's id to the seed columns that identify its rows. Table '1.2' of
   'yptg-2007' is the seed yptg_2007_table_1_2; an id that starts with a letter ('appendix_3',
   'text') is the seed yptg_2007_appendix_3. A cell's name is its keys and its column, joined
   by slashes: '2004/harvest/OH'. #}
{% macro printed_cells(report_id, tables) %}
{%- set prefix = report_id | replace('-', '_') -%}
with cells as (
    {%- for table_id, keys in tables.items() %}
    {%- set seed = ('table_' if table_id[0].isdigit() else '') ~ table_id | replace('.', '_') %}
    select
        '{{ table_id }}' as table_id,
        concat_ws('/', "{{ keys | join('", "') }}", column_name) as cell,
        map(['{{ keys | join("', '") }}'], ["{{ keys | join('", "') }}"]) as keys,
        column_name,
        printed_text
    from {{ ref(prefix ~ '_' ~ seed) }}
    unpivot include nulls (
        printed_text for column_name in (columns(* exclude ("{{ keys | join('", "') }}")))
    )
    {{ 'union all' if not loop.last }}
    {%- endfor %}
),

corrected as (
    select
        cells.*,
        case errata.facts_use
            when 'implied' then errata.implied
            when 'nothing' then null
            else cells.printed_text
        end as used_text,
        errata.cell is not null as has_erratum
    from cells
    left join {{ ref(prefix ~ '_errata') }} as errata
        on cells.table_id = errata.table_id and cells.cell = errata.cell
)

select
    '{{ report_id }}' as report_id,
    table_id,
    cell,
    keys,
    column_name,
    printed_text,
    try_cast(printed_text as double) as printed,
    try_cast(used_text as double) as value,
    {{ half_last_digit('coalesce(printed_text, used_text)') }} as rounding,
    has_erratum,
    '{{ report_id }} ' || case
        when regexp_matches(table_id, '^[0-9]') then 'Table ' || table_id
        when starts_with(table_id, 'appendix_') then 'Appendix Table ' || table_id[10:]
        when starts_with(table_id, 'figure_') then 'Figure ' || table_id[8:]
        else replace(table_id, '_', ' ')
    end as source
from corrected
{% endmacro %}


{# Half a unit in the last printed digit: the most that rounding can have moved a number. #}
{% macro half_last_digit(text) -%}
    case when try_cast({{ text }} as double) is not null then
        0.5 * pow(10, coalesce(try_cast(regexp_extract({{ text }}, '[eE]([-+]?[0-9]+)$', 1) as integer), 0)
            - length(regexp_extract({{ text }}, '\.([0-9]*)', 1)))
    end
{%- endmacro %}
