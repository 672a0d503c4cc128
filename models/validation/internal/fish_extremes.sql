-- Fish can run to millions of rows, so the suite sees only each group's extremes.
select
    species,
    lake,
    year,
    sex,
{%- for name, column in (declared('fct_fish').columns.items() if execute else []) %}
    {%- if column.data_type == 'double' %}
    min({{ name }}) as least_{{ name }},
    max({{ name }}) as most_{{ name }},
    {%- endif %}
{%- endfor %}
    min(source) as source
from {{ ref('fct_fish') }}
group by all
order by all
