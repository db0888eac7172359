description: A serial port.

compatible: 'example,uart'

include: example-peripheral.yaml

bus: uart

properties:
  current-speed:
    type: int
    required: true
    enum: [9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600]
    description: The baud rate at start-up.
  parity:
    type: string
    enum: [none, odd, even]
    default: none
    description: The parity bit that follows each character.
  hw-flow-control:
    type: boolean
    description: Use the RTS and CTS lines.
