{{ fact(ref('merged_published_estimates')) }}
