{{ unbundle('tag_recovery_results') }}
