description: LEDs that are switched by pins, one child for each.

compatible: 'gpio-leds'

include: base.yaml

child-binding:
  description: One LED.
  properties:
    gpios:
      type: phandle-array
      required: true
      description: Its pin. The flags say which level lights it.
    label: { type: string }
