select * from {{ ref('reports') }}
order by all
