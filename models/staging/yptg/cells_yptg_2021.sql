{{ printed_cells('yptg-2021', {
    '1.1': ['unit', 'year'],
    '1.2': ['measure', 'year'],
    '1.3': ['measure', 'year'],
    '1.4': ['measure', 'year'],
    '1.5': ['measure', 'year'],
    '1.6': ['gear', 'age'],
    '2.1': ['unit'],
    '2.2': ['unit', 'age'],
    '2.3': ['unit'],
    'allocation': ['unit', 'agency'],
    'figure_2.1': ['unit', 'agency'],
    'appendix_1': ['unit', 'data_source'],
    'appendix_2': ['unit', 'series'],
    'appendix_3a': ['year'],
    'appendix_3b': ['year'],
    'appendix_4': ['series'],
    'text': ['figure', 'year', 'unit', 'agency', 'gear']
}) }}
