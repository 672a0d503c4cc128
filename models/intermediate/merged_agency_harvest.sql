{{ of_reports_alone('agency_harvest') }}
