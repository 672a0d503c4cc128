{{ fact(ref('merged_harvest'), in_both_weights()) }}
