{{ with_gaps('harvest', 'coalesce(harvest_fish, harvest_lb, harvest_kg)') }}
