{{ fact(ref('merged_allocation')) }}
