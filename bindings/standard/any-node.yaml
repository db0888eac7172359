description: The properties that the Devicetree Specification defines for every node.

properties:
  compatible:
    type: string-array
    description: |
      Says what the device is, as "vendor,model". The first string that has a binding decides which properties the
      node may have, and drivers look for their own string in the list. Put the most specific one first.
  status:
    type: string
    enum: [okay, disabled, reserved, fail, fail-sss]
    description: |
      Whether the device is in use. A node with no status is "okay". Drivers are built only for nodes that are "okay".
      "reserved" marks a working device that other software, such as another core, controls.
  reg:
    type: array
    description: |
      Where the device is on its parent's bus: pairs of address and size for memory-mapped devices, the address on I2C,
      the chip select on SPI. The parent's #address-cells and #size-cells give the number of cells in each entry.
  reg-names:
    type: string-array
    description: One name for each entry of reg.
  ranges:
    type: compound
    description: |
      Maps the addresses of this node's children onto its parent's bus, as entries of child address, parent address and
      size. With no value, the two buses share their addresses.
  dma-ranges:
    type: compound
    description: Like ranges, for the addresses that devices on this bus use when they access memory themselves.
  dma-coherent:
    type: boolean
    description: The device's own memory accesses are coherent with the processor's caches.
  dma-noncoherent:
    type: boolean
    description: The device's own memory accesses are not coherent with the processor's caches.
  '#address-cells':
    type: int
    description: How many cells make an address in the reg of this node's children. It is not inherited, and is 2 if unset.
  '#size-cells':
    type: int
    description: How many cells make a size in the reg of this node's children. It is not inherited, and is 1 if unset.
  model:
    type: string
    description: The maker's name for the device.
  label:
    type: string
    description: "A name for people to read. It is unrelated to a node's label, the `name:` before it."
  phandle:
    type: int
    description: The number by which other nodes refer to this one. The compiler assigns it, so it is rarely written.
  virtual-reg:
    type: int
    description: The virtual address that the boot program mapped the first entry of reg to.
  device_type:
    type: string
    description: Left over from Open Firmware. Only cpu and memory nodes should have it.
  interrupts:
    type: array
    description: The interrupts that the device raises. The interrupt parent's #interrupt-cells gives the length of each.
  interrupts-extended:
    type: compound
    description: Like interrupts, with a reference to its controller before each entry. It wins where a node has both.
  interrupt-names:
    type: string-array
    description: One name for each interrupt.
  interrupt-parent:
    type: phandle
    description: The controller that takes the interrupts of this node, and of the nodes below it.
  interrupt-controller:
    type: boolean
    description: This node takes other devices' interrupts.
  '#interrupt-cells':
    type: int
    description: How many cells describe one interrupt to this controller.
  interrupt-map:
    type: compound
    description: |
      Routes children's interrupts onward. Each row has a child's address and interrupt, a reference to a controller,
      and the address and interrupt there.
  interrupt-map-mask:
    type: array
    description: The bits of a child's address and interrupt that count when a row of interrupt-map is looked up.
