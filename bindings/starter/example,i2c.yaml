description: An I2C controller. Each child is a device, and its reg is its 7-bit address.

compatible: 'example,i2c'

include: [example-peripheral.yaml, addressed-bus.yaml]

bus: i2c

properties:
  '#address-cells': { const: 1 }
  clock-frequency:
    type: int
    enum: [100000, 400000, 1000000]
    default: 100000
    description: The rate of SCL, in hertz.
