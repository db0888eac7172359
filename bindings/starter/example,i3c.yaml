description: |
  An I3C controller, which takes I3C devices and older I2C devices.

  A child's reg has three cells. For an I3C device they are its static address, or 0, and the upper and lower parts of
  its provisioned ID. For an I2C device they are its address, 0, and its legacy virtual register.

compatible: 'example,i3c'

include: [example-peripheral.yaml, addressed-bus.yaml]

bus: [i3c, i2c]

properties:
  '#address-cells': { const: 3 }
  i3c-scl-hz:
    type: int
    default: 12500000
    description: The rate of SCL in I3C transfers.
  i2c-scl-hz:
    type: int
    description: The rate of SCL in I2C transfers.
