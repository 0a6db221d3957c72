"""Which columns give the ends, the weight and the rest."""
