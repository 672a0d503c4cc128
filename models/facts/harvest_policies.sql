{{ fact(ref('merged_harvest_policies')) }}
