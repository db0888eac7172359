description: The interrupt controller of the example SoC.

compatible: 'example,intc'

include: base.yaml

properties:
  interrupt-controller: { type: boolean, required: true }
  '#interrupt-cells': { type: int, required: true, const: 2 }

interrupt-cells: [irq, priority]
