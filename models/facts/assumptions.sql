{{ fact(ref('merged_assumptions')) }}
