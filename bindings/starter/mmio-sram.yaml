description: RAM that the processor addresses directly.

compatible: 'mmio-sram'

include: base.yaml

properties:
  reg: { required: true }
