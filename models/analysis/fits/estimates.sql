{{ of_every_kind('estimates') }}
order by all
