"""Incremental planarity testing, one edge at a time (Di Battista and Tamassia; Westbrook).

`blocks.Growth` is the kernel to call. It keeps the tree of blocks, `skeletons` the SPQR-tree of
each block, `darts` their plane maps, and `forest` finds the paths in both kinds of tree.
"""
