{{ advice_table() }}
