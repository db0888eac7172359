include: base.yaml

on-bus: i2c

properties:
  reg:
    required: true
    description: The device's 7-bit address, without the read/write bit.
