-- Weights become whole milligrams, whose sums are the same in whatever order threads add them.
select
    lines.is_readable,
    lines.lake,
    lines.species,
    lines.date,
    lines.management_unit,
    lines.agency,
    lines.gear,
    lines.shed,
    lines.area,
    lines.record_type,
    lines.fisher,
    lines.ticket,
    (
        1e6 * if(lines.is_readable, lines.weight_kg, 0) * case
            when lines.form = 'round' then 1
            else coalesce(
                form_factors.common_factor,
                form_factors.factors[list_position(form_factors.lakes, coalesce(lines.lake, 'manitoba'))]
            )
        end
    )::bigint as round_mg
from delivery_lines as lines
left join form_factors on lines.species = form_factors.species and lines.form = form_factors.form
