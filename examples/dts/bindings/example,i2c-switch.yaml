description: An I2C switch. Each child is a channel, which it connects to its own bus when asked.

compatible: 'example,i2c-switch'

include: [i2c-device.yaml, addressed-bus.yaml]

properties:
  reset-gpios:
    type: phandle-array
    description: Disconnects every channel while it is active.

child-binding:
  description: One channel of an I2C switch.
  include: addressed-bus.yaml
  bus: i2c
  properties:
    reg:
      type: array
      required: true
      description: The channel's number, from 0.
