with keys as (
    select
        key_id,
        species,
        lake,
        survey,
        year,
        class_mm,
        regexp_replace(min(source) filter (where age is not null), ', row .*', '') as source
    from caught_fish
    group by all
)

select *
from keys
inner join age_key using (key_id)
where age_key.is_near and age_key.measured_fish > 0
