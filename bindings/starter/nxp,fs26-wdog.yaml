description: The watchdog of the FS26 safety power supply.

compatible: 'nxp,fs26-wdog'

include: spi-device.yaml

properties:
  type:
    type: string
    required: true
    enum: [simple, challenger]
    description: Whether it is fed with a fixed word, or with the answer to a question that it asks.
  int-gpios:
    type: phandle-array
    required: true
    description: The pin that its INTB output is wired to.
