{{ with_gaps('effort', 'effort', ['effort_unit']) }}
