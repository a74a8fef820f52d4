"""Components, blocks and SPQR-trees."""
