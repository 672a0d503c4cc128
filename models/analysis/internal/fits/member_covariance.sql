{{ of_every_kind('member_covariance') }}
