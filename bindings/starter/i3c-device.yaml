include: base.yaml

on-bus: i3c

properties:
  reg:
    required: true
    description: The static address, or 0, then the upper 16 and lower 32 bits of the provisioned ID.
  assigned-address:
    type: int
    description: The dynamic address that the controller should give the device.
