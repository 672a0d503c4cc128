{{ codes_of('species') }}
