-- Private sales and declarations count in the catch, but are not deliveries.
with sums as (
    select
        species,
        lake,
        year,
        case
            when grouping(area) = 0 then 'area'
            when grouping(management_unit) = 0 then 'management_unit'
            else 'lake'
        end as level,
        management_unit,
        area,
        sum(sum_kg) as harvest_kg,
        sum(if(record_type = 'delivery', sum_kg, 0)) as delivered_kg,
        sum(if(record_type = 'private_sale', sum_kg, 0)) as private_sale_kg,
        sum(if(record_type = 'declaration', sum_kg, 0)) as declared_kg,
        sum(if(record_type = 'delivery', records, 0))::bigint as deliveries,
        sum(sum_kg_squared) filter (where record_type = 'delivery') as sum_kg_squared,
        sum(sum_log) filter (where record_type = 'delivery') as sum_log,
        sum(sum_log_squared) filter (where record_type = 'delivery') as sum_log_squared,
        -- A histogram's keys are sorted and distinct, at a fraction of an ordered aggregate's cost.
        format(
            '{}, {:,} rows',
            array_to_string(map_keys(histogram(file)), ' and '),
            sum(lines)::bigint
        ) as source
    from dated_sums
    group by
        grouping sets (
            (species, lake, year),
            (species, lake, year, area),
            (species, lake, year, management_unit)
        )
),

moments as (
    select
        *,
        delivered_kg / nullif(deliveries, 0) as mean_kg,
        sum_log / nullif(deliveries, 0) as mean_log,
        if(deliveries > 1, deliveries - 1, null) as degrees_of_freedom
    from sums
    where level = 'lake' or area is not null or management_unit is not null
)

select
    species,
    lake,
    year,
    level,
    management_unit,
    area,
    round(harvest_kg, 6) as harvest_kg,
    round(delivered_kg, 6) as delivered_kg,
    round(private_sale_kg, 6) as private_sale_kg,
    round(declared_kg, 6) as declared_kg,
    deliveries,
    round(mean_kg, 9) as arithmetic_mean_kg,
    round(sqrt(greatest(sum_kg_squared / deliveries - mean_kg ^ 2, 0) / degrees_of_freedom), 6)
        as arithmetic_se_kg,
    round(exp(mean_log), 9) as geometric_mean_kg,
    round(
        exp(mean_log)
        * sqrt(greatest(sum_log_squared / deliveries - mean_log ^ 2, 0) / degrees_of_freedom),
        6
    ) as geometric_se_kg,
    source
from moments
order by all
