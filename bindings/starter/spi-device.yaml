include: base.yaml

on-bus: spi

properties:
  reg:
    required: true
    description: Which of the controller's chip selects the device is on, from 0.
  spi-max-frequency:
    type: int
    required: true
    description: The fastest clock that the device and its wiring can take, in hertz.
  spi-cpol:
    type: boolean
    description: The clock is high when idle.
  spi-cpha:
    type: boolean
    description: Data is sampled on the clock's second edge.
