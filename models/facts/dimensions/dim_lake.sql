{{ codes_of('lake') }}
