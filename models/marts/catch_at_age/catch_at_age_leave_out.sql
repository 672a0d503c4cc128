{{ of_every_kind(this.name, 'kinds_at_age') }}
