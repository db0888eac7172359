description: Divides a flash into named parts, one child for each.

compatible: 'fixed-partitions'

properties:
  '#address-cells': { type: int }
  '#size-cells': { type: int }

child-binding:
  description: One part of a flash.
  properties:
    reg:
      type: array
      required: true
      description: Its offset from the start of the flash, and its size, in bytes.
    label: { type: string }
    read-only:
      type: boolean
      description: The application must not write to it.
