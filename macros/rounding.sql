{# The one rule for rounding. Move each input in turn down and up by its rounding, take the larger
   move of the result, and add these up. `moves` is a list with such a pair for each input. #}
{% macro spread_of(moves) -%}
    list_sum(list_transform({{ moves }}, lambda move: greatest(abs(move[1]), abs(move[2]))))
{%- endmacro %}


{# Two columns: a formula's result, and how far the rounding of its inputs can have moved it.

   An input stands in square brackets. [part] is a row or struct with a `value` and a `rounding`;
   [sum part] is the total of such rows in a group. Anything else in the formula is exact. #}
{% macro from_rounded(formula, names=('computed', 'spread')) -%}
    {%- set result = evaluated(formula) -%}
    {%- set moves = [] -%}
    {%- for piece in formula.split('[')[1:] -%}
        {%- set name = piece.split(']')[0] -%}
        {%- set down, up = evaluated(formula, name, '-'), evaluated(formula, name, '+') -%}
        {%- set _ = moves.append('[' ~ down ~ ' - ' ~ result ~ ', ' ~ up ~ ' - ' ~ result ~ ']') -%}
    {%- endfor -%}
    {{ result }} as {{ names[0] }},
    {{ spread_of('[' ~ moves | unique | join(', ') ~ ']') if moves else 0 }} as {{ names[1] }}
{%- endmacro %}


{# The formula as SQL, with the input `moved` moved by its rounding. Sums are ordered, so that two
   builds agree to the last bit. #}
{% macro evaluated(formula, moved=none, sign='') -%}
    ({{ formula.split('[')[0] }}
    {%- for piece in formula.split('[')[1:] -%}
        {%- set name, rest = piece.split(']') -%}
        {%- set read = 'sum({0}.{1} order by {0}.{1})' if name.startswith('sum ') else '{0}.{1}' -%}
        {%- set row = name.split() | last -%}
        ({{ read.format(row, 'value') }}
        {{- sign ~ read.format(row, 'rounding') if name == moved }}){{ rest }}
    {%- endfor -%})
{%- endmacro %}
