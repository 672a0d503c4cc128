with left_out as (
    select
        source,
        string_agg(left_out, ' ') as flagged
    from {{ ref('flagged_fish') }}
    group by source
),

standards as (
    select
        stocks.species,
        max(assumptions.value) filter (where assumptions.name like '%intercept') as intercept,
        max(assumptions.value) filter (where assumptions.name like '%slope') as slope,
        max(assumptions.value) filter (where assumptions.name like '%length_mm') as least_mm,
        stocks.lake,
        stocks.first_unit,
        stocks.last_unit,
        stocks.stock_id
    from {{ ref('dim_stock') }} as stocks
    inner join {{ ref('assumptions') }} as assumptions using (stock_id)
    where assumptions.name like 'standard_weight_%'
    group by all
),

plausible as (
    select
        fish.* replace (
            if(contains(left_out.flagged, 'length_mm'), null, nullif(fish.length_mm, 0))
                as length_mm,
            if(contains(left_out.flagged, 'weight_g'), null, nullif(fish.weight_g, 0)) as weight_g,
            floor(fish.age)::integer as age
        ),
        -- A row stands for each of its fish.
        unnest(range(ceil(fish."count")::bigint)) as copy_number
    from {{ ref('fct_fish') }} as fish
    left join left_out using (source)
    where fish.age is not null and not coalesce(regexp_matches(left_out.flagged, '\bage\b'), false)
),

-- Each place takes its own stock's standard weight, or else that of its species elsewhere.
places as (
    select distinct on (plausible.species, plausible.lake, plausible.management_unit)
        plausible.species,
        plausible.lake,
        plausible.management_unit,
        standards.intercept,
        standards.slope,
        standards.least_mm
    from plausible
    left join standards using (species)
    order by
        standards.lake = plausible.lake desc,
        plausible.management_unit between standards.first_unit and standards.last_unit desc,
        standards.stock_id asc
),

conditions as (
    select
        plausible.*,
        1e5 * plausible.weight_g / plausible.length_mm ^ 3 as fulton_k,
        if(
            plausible.length_mm >= places.least_mm,
            100 * plausible.weight_g
            / pow(10, places.intercept + places.slope * log10(plausible.length_mm)),
            null
        ) as relative_weight
    from plausible
    inner join places
        on
            (plausible.species, plausible.lake) = (places.species, places.lake)
            and plausible.management_unit is not distinct from places.management_unit
)

select
    species,
    lake,
    survey,
    year,
    case
        when grouping(area) = 0 then 'area'
        when grouping(management_unit) = 0 then 'management_unit'
        else 'lake'
    end as level,
    management_unit,
    area,
    sex,
    age,
    count(*) as fish,
    count(weight_g) as fish_weighed,
    round(avg(length_mm order by length_mm), 6) as mean_length_mm,
    round(stddev_samp(length_mm order by length_mm), 6) as sd_length_mm,
    round(avg(weight_g order by weight_g), 6) as mean_weight_g,
    round(stddev_samp(weight_g order by weight_g), 6) as sd_weight_g,
    round(avg(fulton_k order by fulton_k), 6) as fulton_k,
    round(avg(relative_weight order by relative_weight), 6) as relative_weight
from conditions
group by
    species, lake, survey, year, age, rollup (sex), grouping sets ((), (area), (management_unit))
having
    (grouping(sex) = 1 or sex is not null)
    and (grouping(area) = 1 or area is not null)
    and (grouping(management_unit) = 1 or management_unit is not null)
order by all
