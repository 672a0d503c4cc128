{{ printed_cells('wtg-2005', {
    '1': ['year', 'quantity'],
    '2': ['year'],
    '3': ['year'],
    '4': ['year'],
    '5': ['unit', 'age'],
    '6': ['unit', 'age'],
    '7': ['year'],
    '8': ['year'],
    '9': ['year_class'],
    '10': ['row'],
    '11': ['quantity', 'year'],
    'text': ['topic', 'name']
}) }}
