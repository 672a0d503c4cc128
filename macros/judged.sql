{# Recomputed numbers (the table or CTE `checks`) beside the printed ones, with a verdict.

   An erratum explains a miss only if our value is the one that it says the inputs imply, so a
   known contradiction cannot hide a new one in the same row. #}
{% macro judged(checks) -%}
    with compared as (
        select
            recomputed.*,
            cells.printed,
            cells.source,
            cells.cell is null as is_unknown_cell,
            errata.proof,
            {{ within('recomputed.computed', 'cells.printed', 'recomputed.tolerance') }} as agrees,
            errata.kind in ('contradiction', 'doubtful') and {{ within(
                'recomputed.computed',
                'try_cast(errata.implied as double)',
                '(recomputed.tolerance + ' ~ half_last_digit('errata.implied') ~ ')'
            ) }} as has_erratum
        from {{ checks }} as recomputed
        left join {{ ref('report_cells') }} as cells using (report_id, table_id, cell)
        left join {{ ref('errata') }} as errata using (report_id, table_id, cell)
    )

    select
        report_id,
        table_id,
        cell,
        identity,
        printed,
        computed::double as computed,
        tolerance::double as tolerance,
        case
            when agrees then 'agrees'
            when not is_unknown_cell and (has_erratum or reason is not null) then 'explained'
            else 'unexplained'
        end as status,
        case when not agrees and has_erratum then proof else reason::varchar end as reason,
        source
    from compared
    where printed is not null or is_unknown_cell
{%- endmacro %}


{# The last term allows for binary floating point when a miss is exactly the tolerance. #}
{% macro within(computed, printed, tolerance) -%}
    coalesce(abs({{ computed }} - {{ printed }}) <= {{ tolerance }} * (1 + 1e-9), false)
{%- endmacro %}
