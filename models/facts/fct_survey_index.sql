{{ fact(ref('merged_survey_index')) }}
