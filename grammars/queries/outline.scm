(node) @node

(property) @property
