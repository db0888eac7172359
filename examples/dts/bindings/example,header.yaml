description: A pin header for add-on boards.

compatible: 'example,header'

include: base.yaml

properties:
  '#gpio-cells': { type: int, required: true, const: 2 }
  gpio-map: { type: compound, required: true, description: The port's pin behind each of the header's. }
  gpio-map-mask: { type: compound, description: The bits of a specifier that choose an entry of gpio-map. }
  gpio-map-pass-thru: { type: compound, description: The bits of a specifier that reach the port as they are. }
