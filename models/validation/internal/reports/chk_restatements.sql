-- Figures in the prose against the cells that they restate. x is the sum of a restatement's
-- table_cells (each written table:cell) times its multiplier, and y the sum of its base_cells.
{% set relations = {
    'sum': ('cross_table', '[x]'),
    'total': ('total', '[x]'),
    'mean': ('mean', '[x]'),
    'difference': ('formula', '[x] - [y]'),
    'rate': ('rate', '[x] / [y]'),
    'percent_of': ('percentage', '[x] / [y]'),
    'percent_change': ('percentage', '[x] / [y] - 100'),
    'percent_left': ('cross_table', '100 - [x]'),
    'percent_dying': ('conversion', '100 * (1 - exp(-[x]))'),
} %}
with cells as (
    -- Counts of people and ages of single fish are exact.
    select
        * replace (if(
            regexp_matches(cell, '(licences|fishers)_[0-9]+/|bought_back/|oldest_|max_age'),
            0,
            rounding
        ) as rounding)
    from {{ ref('report_cells') }}
),

-- A perch report's prose is checked by the names of its figures, in chk_yptg__text.
restatements as (
    {% for family in var('reports') | map(attribute='family') | unique if family != 'yptg' %}
        {{ of_each_report('restatements', family) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

terms as (
    select
        report_id,
        cell,
        unnest(string_split(concat_ws(' ', table_cells, base_cells), ' ')) as term,
        list_contains(string_split(table_cells, ' '), term) as is_x,
        if(is_x, multiplier::double, 1) as factor
    from restatements
),

valued_terms as (
    select
        terms.*,
        terms.factor * cells.value as value,
        terms.factor * cells.rounding as rounding
    from terms
    left join cells
        on terms.report_id = cells.report_id and terms.term = cells.table_id || ':' || cells.cell
),

sums as (
    select
        report_id,
        cell,
        is_x,
        {{ from_rounded('[sum valued_terms]', ('value', 'rounding')) }}
    from valued_terms
    group by all
),

sides as (
    select
        report_id,
        cell,
        max(sums) filter (is_x) as x,
        max(sums) filter (not is_x) as y
    from sums
    group by all
),

figures as (
    select
        restatements.*,
        coalesce(cells.table_id, 'text') as table_id,
        cells.rounding,
        if(relation in {{ relations | list }}, relation, error(
            restatements.report_id || ' has a restatement with the unknown relation ' || relation
        )) as known_relation
    from restatements
    left join cells
        on
            (restatements.report_id, restatements.cell) = (cells.report_id, cells.cell)
            and starts_with(cells.table_id, 'text')
)

{% for relation, (identity, formula) in relations.items() %}
    select
        {{ check_of('figures', identity, formula) }},
        figures.rounding as own_rounding
    from figures
    left join sides using (report_id, cell)
    where figures.known_relation = '{{ relation }}'
    {{ 'union all' if not loop.last }}
{% endfor %}
