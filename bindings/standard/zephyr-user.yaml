description: |
  A place for an application's own values. It needs no binding: the way that each value is written gives its type.
  In C it is DT_PATH(zephyr_user).

properties:
  io-channels:
    type: phandle-array
    description: ADC inputs, each a controller and a channel.
  gpios:
    type: phandle-array
    description: Pins, each a controller, a pin number and flags. Any name that ends in -gpios works too.
  pwms:
    type: phandle-array
    description: PWM outputs, each a controller and the cells that it takes.
  io-channel-names:
    type: string-array
    description: A name for each entry of io-channels.
  dac:
    type: phandle
    description: A DAC, under the name that Zephyr's DAC sample reads.
  dac-channel-id:
    type: int
    description: The channel of that DAC.
  dac-resolution:
    type: int
    description: The resolution of that channel, in bits.
