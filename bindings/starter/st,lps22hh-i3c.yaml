description: The LPS22HH barometer, on I3C.

compatible: 'st,lps22hh'

include: i3c-device.yaml

properties:
  drdy-gpios:
    type: phandle-array
    description: The pin on which it says that a sample is ready.
