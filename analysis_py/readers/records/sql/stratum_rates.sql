-- The mean and variance of each stratum's catch rates, and of ln(rate + 1), in which empty sets can
-- count.
with without_age as (
    select
        set_number,
        species,
        sum(fish) as fish
    from fish_ages
    where age is null
    group by set_number, species
),

amounts as (
    select
        *,
        unnest(['count', 'weight']) as measure,
        unnest([is_counted, is_weighed_in]) as is_taken,
        unnest([catch_fish, catch_kg]) as amount
    from caught_fish
),

catches as (
    select
        set_number,
        species,
        measure,
        sum_if_known(catch_fish) as fish,
        sum(measured_fish) as measured_fish,
        if(measure = 'weight', sum(estimated_fish), 0) as estimated_fish,
        sum_if_known(amount) as amount
    from amounts
    where is_taken
    group by set_number, species, measure
),

rates as (
    select
        sets.*,
        measures.measure,
        catches.set_number is null as is_empty,
        if(is_empty, 0, catches.fish) as fish,
        coalesce(catches.measured_fish, 0) as measured_fish,
        coalesce(catches.estimated_fish, 0) as estimated_fish,
        if(measures.measure = 'count', coalesce(without_age.fish, 0), null) as unassigned_fish,
        if(is_empty, 0, catches.amount) / sets.effort as rate,
        if(measures.measure = 'count', sets.count_minimum_mesh_mm, sets.weight_minimum_mesh_mm)
            as minimum_mesh_mm
    from set_levels as sets
    cross join (values ('count'), ('weight')) as measures (measure)
    left join catches
        on
            sets.set_number = catches.set_number
            and sets.species = catches.species
            and measures.measure = catches.measure
    left join without_age
        on sets.set_number = without_age.set_number and sets.species = without_age.species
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
    member_survey,
    stratum,
    if(measure = 'count', 'fish', 'kg') || '_per_' || per as unit,
    max(minimum_mesh_mm) as minimum_mesh_mm,
    count(*) as sets,
    count(*) filter (where is_empty) as empty_sets,
    sum_if_known(fish) as fish,
    sum(estimated_fish) as estimated_fish,
    sum(measured_fish) as measured_fish,
    sum(unassigned_fish) as unassigned_fish,
    if(count(rate) = count(*), avg(rate), null) as mean,
    var_samp(rate) as variance,
    avg(ln(rate + 1)) as log_mean,
    var_samp(ln(rate + 1)) as log_variance,
    list(distinct file) as files
from rates
group by all
