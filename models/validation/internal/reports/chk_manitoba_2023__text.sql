-- Figures of the text that follow from up to three other cells, x, y and z.
{% set north = 'sauger/north/' %}
{% set checks = [
    ('2022/combined_t', 'total', 'x + y', ['2022/walleye_t', '2022/sauger_t']),
    ('2023/combined_t', 'total', 'x + y', ['2023/walleye_t', '2023/sauger_t']),
    ('2022/over_quota_t', 'formula', 'x - y', ['2022/combined_t', '2022/quota_t']),
    ('2023/over_quota_t', 'formula', 'x - y', ['2023/combined_t', '2023/quota_t']),
    ('sauger_harvest_2023_in_summary_t/figure', 'cross_table', 'x', ['2023/sauger_t']),
    ('eligible_fishers_2015/figure', 'total', 'x + y',
        ['category_a_licences_2015/figure', 'category_b_licences_2015/figure']),
    ('quota_per_fisher_kg/figure', 'rate', '1000 * x / y',
        ['2023/quota_t', 'eligible_fishers_2015/figure']),
    ('licences_bought_back_pct/figure', 'percentage', '100 * x / y',
        ['licences_bought_back/figure', 'eligible_fishers_2015/figure']),
    ('narrows/max_age_used', 'mean', '(x + y) / 2',
        ['north/oldest_ever_caught', 'south/oldest_ever_caught']),
    ('walleye_natural_mortality/figure', 'cross_table', 'x', ['north/estimate']),
    ('walleye_annual_natural_mortality_pct/figure', 'conversion', '100 * (1 - exp(-x))',
        ['walleye_natural_mortality/figure']),
    ('walleye_age_50_for_generation_time/figure', 'cross_table', 'x',
        ['age_50/female/north_estimate']),
    ('walleye_lake_index_net_r_in_results/figure', 'cross_table', 'x',
        ['walleye/lake/index_net/r/estimate']),
    ('walleye_lake_index_net_p_b_above_bmsy_in_conclusion_pct/figure', 'cross_table', 'x',
        ['walleye/lake/index_net/p_b_above_bmsy_pct/estimate']),
    ('walleye_lake_delivery_p_b_above_bmsy_in_conclusion_pct/figure', 'cross_table', 'x',
        ['walleye/lake/delivery/p_b_above_bmsy_pct/estimate']),
    ('sauger_lake_index_net_b_bmsy_first_mention_pct/figure', 'cross_table', '100 * x',
        ['sauger/lake/index_net/b_bmsy/estimate']),
    ('sauger_lake_delivery_p_f_above_fmsy_in_conclusion_pct/figure', 'cross_table', '100 - x',
        ['sauger/lake/delivery/p_f_below_fmsy_pct/estimate']),
    ('sauger_lake_index_net_p_f_below_fmsy_in_conclusion_pct/figure', 'cross_table', '100 - x',
        ['sauger/lake/index_net/p_f_above_fmsy_pct/estimate']),
    ('sauger_north_index_net_k_above_delivery_k_pct/figure', 'percentage', '100 * (x / y - 1)',
        [north ~ 'index_net/carrying_capacity_t/estimate',
        north ~ 'delivery/carrying_capacity_t/estimate']),
    ('sauger_north_mean_msy_t/figure', 'mean', '(x + y) / 2',
        [north ~ 'index_net/msy_t/estimate', north ~ 'delivery/msy_t/estimate']),
    ('sauger_north_share_of_msy_pct/figure', 'percentage', '200 * x / (y + z)',
        ['sauger_north_mean_msy_t/figure', 'sauger/areas_delivery/msy_t',
        'sauger/areas_index_net/msy_t']),
] %}
with cells as (
    -- Counts of people and ages of single fish are exact.
    select
        * replace (
            if(regexp_matches(cell, '(_2015/|bought_back/|oldest_|max_age)'), 0, rounding)
                as rounding
        )
    from {{ ref('stg_manitoba__cells') }}
),

-- Each cell as printed, and at either end of its rounding.
shifted as (
    select
        cells.cell,
        cells.value + shifts.shift * cells.rounding as value,
        shifts.shift = 0 as is_as_printed
    from cells
    cross join (values (-1), (0), (1)) as shifts (shift)
),

inputs as (
    select
        named.cell,
        named.identity,
        first_input.value as x,
        second_input.value as y,
        third_input.value as z,
        least(first_input.is_as_printed, second_input.is_as_printed, third_input.is_as_printed)
            as is_as_printed
    from (
        values
        {% for cell, identity, _, names in checks %}
            ('{{ cell }}', '{{ identity }}', {{ names }}){{ ',' if not loop.last }}
        {% endfor %}
    ) as named (cell, identity, input_cells)
    left join shifted as first_input on first_input.cell = named.input_cells[1]
    left join shifted as second_input on second_input.cell = named.input_cells[2]
    left join shifted as third_input on third_input.cell = named.input_cells[3]
),

outcomes as (
    select
        *,
        case cell
            {% for cell, _, formula, _ in checks %}
                when '{{ cell }}' then {{ formula }}
            {% endfor %}
        end as outcome
    from inputs
),

ranges as (
    select
        cell,
        identity,
        max(outcome) filter (is_as_printed) as computed,
        greatest(max(outcome) - computed, computed - min(outcome)) as spread
    from outcomes
    group by cell, identity
)

select
    cells.report_id,
    cells.table_id,
    cells.cell,
    ranges.identity,
    ranges.computed,
    ranges.spread + cells.rounding as tolerance,
    null::varchar as reason
from ranges
inner join cells on ranges.cell = cells.cell
