# What every device may have. Hovers take the descriptions from ../standard.

properties:
  compatible: { type: string-array, required: true }
  status: { type: string }
  label: { type: string }
  reg: { type: array }
  reg-names: { type: string-array }
  interrupts: { type: array }
  interrupt-names: { type: string-array }
  interrupt-parent: { type: phandle }
  '#address-cells': { type: int }
  '#size-cells': { type: int }
  clocks:
    type: phandle-array
    description: The clocks that drive the device.
  clock-names:
    type: string-array
    description: One name for each entry of clocks.
