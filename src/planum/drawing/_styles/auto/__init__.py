"""The default style: find the shape, then grow a drawing without crossings towards it."""
