# A bus whose devices have an address and no size.

properties:
  '#address-cells': { type: int, required: true }
  '#size-cells': { type: int, required: true, const: 0 }
