{{ of_every_kind('member_fits') }}
