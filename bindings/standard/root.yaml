description: The root of the tree, which stands for the whole board.

include:
  - name: any-node.yaml
    property-allowlist: [compatible, model, '#address-cells', '#size-cells', interrupt-parent]

properties:
  model:
    description: The name of the board.
  serial-number:
    type: string
    description: The serial number of this unit.
  chassis-type:
    type: string
    description: The form of the product, such as "embedded".
