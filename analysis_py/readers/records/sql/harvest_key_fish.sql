-- A key for each stratum of a harvest, of its own fish and those that it borrows. A fish of another
-- year keeps its cohort. A class needs two aged fish, to have a variance.
with used as (
    select
        uses.key_id,
        uses.gives_lengths,
        classes.* replace (
            if(
                uses.gives_ages and classes.age + uses.years_older >= 0,
                classes.age + uses.years_older,
                null
            ) as age
        )
    from uses
    inner join sample_classes as classes using (sample_id)
)

select
    key_id,
    length_class,
    age,
    sum(fish) filter (where gives_lengths) as measured_fish,
    sum(weighed_fish) filter (where gives_lengths) as weighed_fish,
    sum(kg) filter (where gives_lengths) as measured_kg,
    sum(fish) filter (where age is not null) as aged_fish,
    sum(kg) filter (where age is not null) as aged_kg,
    2 as least_aged
from used
group by all
