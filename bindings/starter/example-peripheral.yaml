# A peripheral of the example SoC.

include: base.yaml

properties:
  reg: { required: true }
  interrupts: { required: true }
