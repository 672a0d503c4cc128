{{ codes_of('management_unit') }}
