[
  (node)
  (property)
  (preproc_if)
  (preproc_ifdef)
] @fold

(comment) @fold.comment
