select
    species,
    lake,
    year,
    management_unit,
    agency,
    gear,
    round(sum(sum_kg), 6) as harvest_kg,
    format('{}, {:,} rows', string_agg(distinct file, ' and ' order by file), sum(lines)::bigint)
        as source
from dated_sums
group by species, lake, year, management_unit, agency, gear
order by all
