description: Physical memory. Each entry of reg is one stretch of it.

include: any-node.yaml

properties:
  initial-mapped-area:
    type: array
    description: The virtual address, physical address and size of what is mapped at boot.
  hotpluggable:
    type: boolean
    description: This memory may be removed while the system runs.
