{{ fact(ref('merged_agency_harvest'), in_both_weights()) }}
