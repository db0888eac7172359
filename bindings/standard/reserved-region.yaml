description: A region of memory that is set aside, either at a fixed reg or by its size.

include: any-node.yaml

properties:
  size:
    type: array
    description: How many bytes to set aside, wherever they fit.
  alignment:
    type: array
    description: The boundary that such a region starts on.
  alloc-ranges:
    type: array
    description: The addresses and sizes within which it may be placed.
  no-map:
    type: boolean
    description: The operating system must not map it.
  reusable:
    type: boolean
    description: The operating system may borrow it until its owner needs it.
