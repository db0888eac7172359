description: An SPI controller. Each child is a device, and its reg is the index of its chip select.

compatible: 'example,spi'

include: [example-peripheral.yaml, addressed-bus.yaml]

bus: spi

properties:
  '#address-cells': { const: 1 }
  cs-gpios:
    type: phandle-array
    description: The chip select pins. A device with reg = <1> uses the second.
