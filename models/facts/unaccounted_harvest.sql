{{ fact(ref('merged_unaccounted_harvest')) }}
