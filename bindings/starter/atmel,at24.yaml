description: A serial EEPROM of the 24 series.

compatible: 'atmel,at24'

include: i2c-device.yaml

properties:
  size:
    type: int
    required: true
    description: Its capacity, in bytes.
  pagesize:
    type: int
    required: true
    description: How many bytes one write can hold.
  address-width:
    type: int
    required: true
    enum: [8, 16]
    description: How many bits make an address inside it.
  timeout:
    type: int
    required: true
    description: The longest that a write takes, in milliseconds.
  wp-gpios:
    type: phandle-array
    description: The pin that protects it from writes.
  read-only:
    type: boolean
    description: Refuse all writes.
