{# The one merge, which Python renders too. Of the `rows` with the same `keys`, the one with the
   highest `precedence` wins, and null is the lowest. The others stay, with the winner's `source`
   in `replaced_by`: keep the rows where it is null. #}
{% macro merged(rows, keys) -%}
    select *, if(rank() over rivals > 1, first(source) over rivals, null) as replaced_by
    from {{ rows }}
    window rivals as (partition by "{{ keys | join('", "') }}" order by precedence desc nulls last)
{%- endmacro %}
