{{ fact(ref('merged_area_harvest')) }}
