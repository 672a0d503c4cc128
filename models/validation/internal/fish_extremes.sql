-- Fish can run to millions of rows, so the suite sees only each group's extremes.
select
    species,
    lake,
    year,
    sex,
    {% for name, column in columns_of('fct_fish').items() if column.data_type == 'double' %}
        min({{ name }}) as least_{{ name }},
        max({{ name }}) as most_{{ name }},
    {% endfor %}
    min(source) as source
from {{ ref('fct_fish') }}
group by all
order by all
