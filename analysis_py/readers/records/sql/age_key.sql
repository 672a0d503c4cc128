-- Each length class's share at each age, among the aged fish of the classes that serve it.
select
    classes.* exclude (key_class),
    key_fish.age,
    sum(key_fish.aged_fish) as aged_fish,
    sum(key_fish.aged_fish) / max(classes.fish_in_key) as share
from key_classes as classes
inner join key_fish
    on
        classes.key_id = key_fish.key_id
        and classes.key_class is not distinct from key_fish.length_class
where key_fish.aged_fish > 0
group by all
