description: Holds the regions of memory that are set aside, one child for each.

include:
  - name: any-node.yaml
    property-allowlist: ['#address-cells', '#size-cells', ranges]
