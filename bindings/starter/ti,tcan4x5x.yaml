description: The TCAN4550 family of CAN FD controllers, which have a transceiver built in.

compatible: 'ti,tcan4x5x'

include: spi-device.yaml

properties:
  clock-frequency:
    type: int
    required: true
    enum: [20000000, 40000000]
    description: The rate of its crystal, in hertz.
  int-gpios:
    type: phandle-array
    required: true
    description: The pin that its nINT output is wired to.
  reset-gpios:
    type: phandle-array
    description: The pin that drives its RST input.
  bosch,mram-cfg:
    type: array
    required: true
    min-len: 8
    max-len: 8
    description: |
      How its message RAM is divided. After an offset come the numbers of standard filters, extended filters,
      elements in receive FIFO 0 and in FIFO 1, receive buffers, transmit events and transmit buffers.
  bitrate:
    type: int
    description: The bit rate of the arbitration phase at start-up.
  bitrate-data:
    type: int
    description: The bit rate of the data phase of CAN FD frames at start-up.
  sample-point:
    type: int
    description: Where in a bit of the arbitration phase the bus is sampled, in thousandths of the bit.
  sample-point-data:
    type: int
    description: Where in a bit of the data phase the bus is sampled, in thousandths of the bit.
  bus-speed:
    type: int
    deprecated: true
    description: Use bitrate instead.
