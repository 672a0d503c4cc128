-- Weights become whole milligrams, whose sums are the same in whatever order threads add them.
-- Columns that the file lacks are not there, since each one makes grouping slower.
select
    columns('^(is_readable|lake|species|management_unit|agency|gear|shed|area|record_type)$'),
    date,
    fisher,
    ticket,
    (1e6 * if(is_readable, weight_kg, 0) * round_weight_factor(lake, species, form))::bigint
        as round_mg,
    round_mg is not null as is_weighed
from delivery_lines
