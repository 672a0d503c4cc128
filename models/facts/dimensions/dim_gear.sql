{{ codes_of('gear') }}
