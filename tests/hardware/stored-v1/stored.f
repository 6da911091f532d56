stored.v
