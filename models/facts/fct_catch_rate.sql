{{ fact(ref('merged_catch_rate')) }}
