{{ codes_of('agency') }}
