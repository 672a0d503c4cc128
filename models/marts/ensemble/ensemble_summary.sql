{{ unbundle('ensemble_advice') }}
