description: Buttons that are wired to pins, one child for each.

compatible: 'gpio-keys'

include: base.yaml

properties:
  debounce-interval-ms:
    type: int
    default: 30
    description: How long a level must last before it counts.

child-binding:
  description: One button.
  properties:
    gpios:
      type: phandle-array
      required: true
      description: Its pin. The flags say which level means pressed.
    zephyr,code:
      type: int
      description: The key that it reports.
    label: { type: string }
