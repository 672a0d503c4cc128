{{ printed_cells('wtg-2026', {
    '1': ['year', 'quantity'],
    '2': ['year'],
    '3': ['year'],
    '4': ['year'],
    '5': ['unit', 'age'],
    '6': ['unit', 'age'],
    '7': ['year'],
    '8': ['year'],
    '9': ['row'],
    '10': ['year_class'],
    'text': ['topic', 'name'],
    'text_on_unaccounted_harvest': ['year', 'agency', 'water', 'fishery']
}) }}
