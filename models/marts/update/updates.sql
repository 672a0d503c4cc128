{{ unbundle('update_advice') }}
order by all
