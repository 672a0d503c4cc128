{# Whether a row of jurisdiction_harvest falls under a quota, whatever its species. #}
{% macro counts_against(taken, quota) -%}
    {{ taken }}.in_tac_area
    and ({{ quota }}.lake, {{ quota }}.year) = ({{ taken }}.lake, {{ taken }}.year)
    and ({{ quota }}.management_unit is null or {{ quota }}.management_unit = {{ taken }}.management_unit)
    and ({{ quota }}.agency is null or {{ quota }}.agency = {{ taken }}.agency)
{%- endmacro %}
