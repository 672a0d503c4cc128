"""The statistical catch-at-age model: one year's equations, and the objective made of them."""
