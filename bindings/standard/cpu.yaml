description: One processor, or one hardware thread.

include: any-node.yaml

properties:
  reg:
    description: The number by which the hardware knows this processor.
  clock-frequency:
    type: array
    description: The processor's clock, in hertz.
  timebase-frequency:
    type: array
    description: How fast its timer counts, in hertz.
  enable-method:
    type: string-array
    description: How a disabled processor is started.
  cpu-release-addr:
    type: array
    description: The address that a waiting processor polls, with the "spin-table" method.
  next-level-cache:
    type: phandle
    description: The cache behind this processor's own.
