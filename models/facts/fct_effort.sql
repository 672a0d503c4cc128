{{ fact(ref('merged_effort')) }}
