description: The gates that let the clock through to each peripheral.

compatible: 'example,clocks'

include: base.yaml

properties:
  reg: { required: true }
  '#clock-cells': { type: int, required: true, const: 1 }

clock-cells: [gate]
