# What the surplus production models of Lake Manitoba Fish Stock Assessment 2023 have in common.
# The report prints no time series, so each runs only when a data folder has its catch and index.
model: surplus_production
only_with_data: true
first_year: 1996
retrospective_peels: 3
