description: Erases and writes the internal flash, which is its child.

compatible: 'example,flash-controller'

include: base.yaml

properties:
  reg: { required: true }
