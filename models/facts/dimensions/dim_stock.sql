{{ fact(ref('merged_stocks')) }}
