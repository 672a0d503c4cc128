{{ of_every_kind('assessments') }}
order by all
