description: Holds one node for each processor.

include:
  - name: any-node.yaml
    property-allowlist: ['#address-cells', '#size-cells']
