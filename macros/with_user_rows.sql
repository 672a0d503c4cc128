{# The rows of `shipped` (a table or CTE) and of the user's table `name`, with every column of the
   user's table. A shipped row whose `keys` a user's row repeats stays, with `replaced_by` set to
   that row's source: keep the rows where it is null. #}
{% macro with_user_rows(shipped, name, keys) -%}
    with user_rows as ({{ unbundle('user_data', name) }})

    select shipped_rows.*, false as is_from_user, user_rows.source as replaced_by
    from (select * from user_rows where false union all by name select * from {{ shipped }})
        as shipped_rows
    left join user_rows on
        {%- for key in keys %}
        {{ 'and' if not loop.first }} shipped_rows.{{ key }} is not distinct from user_rows.{{ key }}
        {%- endfor %}
    union all by name
    select *, true as is_from_user from user_rows
{%- endmacro %}
