"""Reads a Newick tree with DendroPy, and prints its leaves and its inner branches of positive length as JSON."""

import json
import sys

import dendropy

sys.setrecursionlimit(100_000)
tree = dendropy.Tree.get(file=sys.stdin, schema="newick", preserve_underscores=True)
leaves = sorted(leaf.taxon.label for leaf in tree.leaf_node_iter())
bits = {name: 1 << i for i, name in enumerate(leaves)}
everything = (1 << len(leaves)) - 1
splits = set()
for node in tree.postorder_node_iter():
    node.side = bits[node.taxon.label] if node.is_leaf() else sum(child.side for child in node.child_nodes())
    if not node.is_leaf() and node.edge.length:
        splits.add(hex(min(node.side, everything - node.side)))
json.dump({"leaves": leaves, "splits": sorted(splits)}, sys.stdout)
