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
