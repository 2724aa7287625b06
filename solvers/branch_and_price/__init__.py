"""Branch-cut-and-price: whole tours as the columns of an LP, for several trucks and for delivery rules."""
