-- A series' name must be one lake's only, so lakes beside the default one put theirs in front.
with lakes as (
    select count(distinct lake) as lakes from delivery_summary
),

means as (
    select
        *,
        unnest(['arithmetic', 'geometric']) as statistic,
        unnest([arithmetic_mean_kg, geometric_mean_kg]) as index_value,
        unnest([arithmetic_se_kg, geometric_se_kg]) as se
    from delivery_summary
    where deliveries > 0
)

select
    species,
    concat_ws(
        '_',
        if(lakes.lakes > 1 and lake <> (select lake from default_lake), lake, null),
        'delivery',
        statistic,
        area,
        'mu' || management_unit
    ) as series,
    year,
    lake,
    management_unit,
    area,
    index_value,
    'kg_per_delivery' as index_unit,
    nullif(round(se / index_value, 6), 0) as cv,
    source
from means
cross join lakes
order by all
