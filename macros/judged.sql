{# Recomputed numbers (the table or CTE `checks`) beside the printed ones, with a verdict.

   A check gives `computed` and its `spread`, and `own_rounding` if the printed digits misstate the
   cell's. A miss is explained only while our value is the one that an erratum implies or a pin
   holds, so a known difference cannot hide a new one. Any other miss has a `finding`, and so has
   a pin that is not needed. #}
{% macro judged(checks) -%}
    with compared as (
        select
            recomputed.*,
            cells.printed,
            cells.printed_text,
            cells.cell is null as is_unknown_cell,
            errata.proof,
            pins.cell is not null as is_pinned,
            pins.reason_id,
            pins.stated_reason,
            pins.reason,
            pins.printed as pinned_printed,
            pins.computed as pinned_computed,
            coalesce(recomputed.own_rounding, cells.rounding) + coalesce(recomputed.spread, 0) as slack,
            -- Seven figures leave out the noise of floating point.
            if(recomputed.computed is null, null, printf('%.7g', slack::double)::double) as tolerance,
            {{ within('recomputed.computed', 'cells.printed', 'tolerance') }} as agrees,
            coalesce(errata.kind in ('contradiction', 'doubtful'), false) and {{ within(
                'recomputed.computed',
                'try_cast(errata.implied as double)',
                '(tolerance + ' ~ half_last_digit('errata.implied') ~ ')'
            ) }} as is_implied,
            {{ within('try_cast(pins.printed as double)', 'cells.printed', 0) }} as print_holds,
            -- Room for another processor: 0.1% of ours, or a quarter of the last printed digit.
            (recomputed.computed is null and pins.computed is null) or {{ within(
                'recomputed.computed',
                'try_cast(pins.computed as double)',
                'greatest(abs(recomputed.computed) / 1000, cells.rounding / 2)'
            ) }} as ours_holds
        from {{ checks }} as recomputed
        left join {{ ref('report_cells') }} as cells using (report_id, table_id, cell)
        left join {{ ref('errata') }} as errata using (report_id, table_id, cell)
        left join {{ ref('pins') }} as pins using (report_id, table_id, cell, identity)
        where cells.printed is not null or cells.cell is null
    ),

    found as (
        select
            *,
            {{ pin_file('report_id') }} as file,
            printf('%.7g', computed::double) as ours,
            concat(
                table_id, ',', cell, ',', identity, ',', printed_text, ',', ours, ',',
                if(is_pinned, reason_id, 'REASON_ID'), ',',
                if(is_pinned, '"' || replace(stated_reason, '"', '""') || '"', 'REASON')
            ) as pin_row,
            case
                when is_unknown_cell then 'The report''s seeds have no such cell.'
                when (agrees or is_implied) and is_pinned
                    then concat(
                        if(agrees, 'They agree', 'An erratum explains that'),
                        ', so remove its row from ', file, '.'
                    )
                when agrees or is_implied then null
                when not is_pinned
                    then concat('If both are right, add to ', file, ' the row: ', pin_row)
                when not (ours_holds and print_holds)
                    then concat(
                        'They were pinned as ', pinned_printed, ' and ',
                        coalesce(pinned_computed, 'nothing'),
                        '. If the change is right, change its row in ', file, ' to: ', pin_row
                    )
                when reason is null
                    then concat('Its reason_id must have exactly one reason in ', file, '.')
            end as remedy
        from compared
    )

    select
        report_id,
        table_id,
        cell,
        identity,
        printed,
        computed::double as computed,
        tolerance,
        case
            when remedy is not null then 'unexplained' when agrees then 'agrees' else 'explained'
        end as status,
        case when agrees then null when is_implied then proof else reason end as reason,
        case
            when agrees then 'agrees' when computed is null then 'not_computed' else 'differs'
        end as outcome,
        concat(
            report_id, ' table ', table_id, ', cell ', cell, ': printed as ',
            coalesce(printed_text, 'nothing'), ', and we compute ', coalesce(ours, 'nothing'), '. '
        ) || remedy as finding
    from found
{%- endmacro %}


{# The last term allows for binary floating point when a miss is exactly the tolerance. DuckDB
   holds that NaN <= NaN, so the tolerance must be finite. #}
{% macro within(computed, printed, tolerance) -%}
    coalesce(
        abs({{ computed }} - {{ printed }}) <= {{ tolerance }} * (1 + 1e-9) and isfinite({{ tolerance }}),
        false
    )
{%- endmacro %}


{% macro pin_file(report_id) -%}
    format('seeds/{0}/{0}_differences.csv', replace({{ report_id }}, '-', '_'))
{%- endmacro %}
