description: A port of general-purpose pins.

compatible: 'example,gpio'

include: example-peripheral.yaml

properties:
  gpio-controller: { type: boolean, required: true, description: This node owns pins. }
  '#gpio-cells': { type: int, required: true, const: 2 }
  ngpios:
    type: int
    default: 32
    description: How many pins the port has.

gpio-cells: [pin, flags]
