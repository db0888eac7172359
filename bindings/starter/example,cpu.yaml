description: The processor of the example SoC.

compatible: 'example,cpu'

include: base.yaml

properties:
  clock-frequency:
    type: int
    description: The core clock, in hertz.
