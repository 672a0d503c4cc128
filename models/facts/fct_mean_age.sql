{{ fact(ref('merged_mean_age')) }}
