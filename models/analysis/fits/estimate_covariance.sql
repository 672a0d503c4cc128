{{ of_every_kind('estimate_covariance') }}
