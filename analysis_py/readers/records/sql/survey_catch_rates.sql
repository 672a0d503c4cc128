-- The geometric mean is exp(mean(ln(x + 1))) - 1, so that empty sets can count.
with catches as (
    select
        set_number,
        species,
        'count' as measure,
        count(*) as fish,
        0 as estimated_fish,
        count(*) as amount
    from caught_fish
    where is_counted
    group by set_number, species
    union all
    select
        set_number,
        species,
        'weight' as measure,
        count(*) as fish,
        count(weight_kg) - count(weight_g) as estimated_fish,
        if(count(weight_kg) = count(*), sum(weight_kg), null) as amount
    from caught_fish
    where is_weighed_in
    group by set_number, species
),

rates as (
    select
        sets.*,
        measures.measure,
        coalesce(catches.fish, 0) as fish,
        coalesce(catches.estimated_fish, 0) as estimated_fish,
        if(catches.fish is null, 0, catches.amount) / sets.effort as rate,
        if(measures.measure = 'count', sets.count_minimum_mesh_mm, sets.weight_minimum_mesh_mm)
            as minimum_mesh_mm
    from set_levels as sets
    cross join (values ('count'), ('weight')) as measures (measure)
    left join catches
        on
            sets.set_number = catches.set_number
            and sets.species = catches.species
            and measures.measure = catches.measure
)

select
    species,
    lake,
    survey,
    year,
    level,
    management_unit,
    area,
    measure,
    series_ending,
    if(measure = 'count', 'fish', 'kg') || '_per_' || per as unit,
    nullif(max(minimum_mesh_mm), 0) as minimum_mesh_mm,
    count(*) as sets,
    count(*) filter (where fish = 0) as empty_sets,
    sum(fish)::bigint as fish,
    sum(estimated_fish)::bigint as fish_with_estimated_weight,
    round(avg(rate), 9) as arithmetic_mean,
    round(stddev_samp(rate) / sqrt(count(*)), 9) as arithmetic_se,
    round(exp(avg(ln(rate + 1))) - 1, 9) as geometric_mean,
    round(exp(avg(ln(rate + 1))) * stddev_samp(ln(rate + 1)) / sqrt(count(*)), 9) as geometric_se,
    format('{}, {:,} sets', string_agg(distinct file, ' and ' order by file), count(*)) as source
from rates
group by species, lake, survey, year, level, management_unit, area, measure, series_ending, per
having count(rate) = count(*)
order by all
