select
    species,
    lake,
    year,
    make_date(calendar_year, month, 1) as month,
    management_unit,
    agency,
    gear,
    area,
    record_type,
    sum(records)::bigint as records,
    round(sum(sum_kg), 6) as harvest_kg,
    string_agg(distinct file, ' and ' order by file) as source
from dated_sums
group by all
order by all
