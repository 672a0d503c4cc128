{{ of_reports_alone('unaccounted_harvest') }}
