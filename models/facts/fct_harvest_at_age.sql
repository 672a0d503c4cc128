{{ fact(ref('merged_harvest_at_age')) }}
