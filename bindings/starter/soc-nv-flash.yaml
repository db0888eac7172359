description: Flash memory inside the SoC.

compatible: 'soc-nv-flash'

include: base.yaml

properties:
  reg: { required: true }
  erase-block-size:
    type: int
    description: The smallest number of bytes that can be erased.
  write-block-size:
    type: int
    description: The smallest number of bytes that can be written.
