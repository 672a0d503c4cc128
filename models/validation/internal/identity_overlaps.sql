-- A row that pools units, agencies or meshes must not stand beside one of its own parts, or a sum
-- would count that part twice.
with leaves as (
    {% for name, amount, gear in [
        ('harvest', 'coalesce(harvest_fish, harvest_lb, harvest_kg)', 'gear'),
        ('effort', 'effort', 'gear'),
        ('harvest_at_age', 'harvest_fish', 'gear'),
        ('allocation', 'tac', 'null'),
    ] %}
        select
            '{{ name }}' as table_name,
            species,
            lake,
            year,
            management_unit,
            agency,
            {{ gear }}::varchar as gear,  -- noqa: AL09
            bool_or(is_from_user) as is_from_user,
            first(source order by length(source), source) as source
        from {{ ref('merged_' ~ name) }}
        where replaced_by is null and {{ amount }} is not null
        group by all
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

pairs as (
    select
        whole.*,
        part.source as part_source,
        part.is_from_user as is_part_from_user,
        list_filter([
            if(whole.management_unit is distinct from part.management_unit, 'management_unit', ''),
            if(whole.agency is distinct from part.agency, 'agency', ''),
            if(whole.gear is distinct from part.gear, 'gear', '')
        ], lambda name: name != '') as pooled
    from leaves as whole
    inner join leaves as part using (table_name, species, lake, year)
    where
        (whole.management_unit is null or whole.management_unit = part.management_unit)
        and (whole.agency is null or whole.agency = part.agency)
        and (
            whole.gear is null
            or part.gear in (whole.gear, whole.gear || '_small_mesh', whole.gear || '_large_mesh')
        )
),

-- Each row is paired with itself too, so that one without parts is kept.
counted as (
    select
        *,
        count(*) over fishery - 1 as parts,
        bool_or(is_part_from_user) over fishery as has_user_rows
    from pairs
    window fishery as (partition by table_name, species, lake, year, management_unit, agency, gear)
    qualify row_number() over (
        fishery order by len(pooled) = 0, length(part_source), part_source
    ) = 1
)

select
    'overlap_' || table_name as identity,
    concat_ws('/', species, lake, year, management_unit, agency, gear) as subject,
    has_user_rows as is_from_user,
    parts as miss,
    0 as allowed,
    format(
        '{}, column ''{}'': this row is a total ({}) that takes in {}, which would be counted'
        || ' twice. {}',
        source, coalesce(pooled[1], ''), subject, part_source,
        if(
            counted.is_from_user,
            concat('Fill in its ', array_to_string(pooled, ' and '), ', or delete it.'),
            'To withdraw a report''s row, repeat its key with a blank value.'
        )
    ) as finding
from counted
