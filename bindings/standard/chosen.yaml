description: Says which device plays which part in the system. It describes no hardware of its own.

properties:
  zephyr,console:
    type: path
    description: The UART that printk() and the console write to.
  zephyr,shell-uart:
    type: path
    description: The UART that the shell runs on.
  zephyr,sram:
    type: path
    description: The RAM that the image is linked for.
  zephyr,flash:
    type: path
    description: The flash that the image is linked for.
  zephyr,code-partition:
    type: path
    description: The partition of that flash that holds the image.
  zephyr,flash-controller:
    type: path
    description: The controller of that flash.
  zephyr,settings-partition:
    type: path
    description: The partition in which settings are stored.
  zephyr,itcm:
    type: path
    description: Tightly coupled memory for code.
  zephyr,dtcm:
    type: path
    description: Tightly coupled memory for data.
  zephyr,ccm:
    type: path
    description: Core-coupled memory, on some STM32 parts.
  zephyr,ocm:
    type: path
    description: On-chip memory, on Xilinx Zynq parts.
  zephyr,ram-console:
    type: path
    description: The memory region that the RAM console writes to.
  zephyr,entropy:
    type: path
    description: The source of random numbers.
  zephyr,crc:
    type: path
    description: The unit that computes checksums.
  zephyr,canbus:
    type: path
    description: The CAN controller that samples and protocols use.
  zephyr,display:
    type: path
    description: The display to draw on.
  zephyr,touch:
    type: path
    description: The touch screen.
  zephyr,keyboard-scan:
    type: path
    description: The controller that scans a key matrix.
  zephyr,led-strip:
    type: path
    description: The strip of addressable LEDs.
  zephyr,camera:
    type: path
    description: The video input.
  zephyr,videoenc:
    type: path
    description: The video encoder.
  zephyr,bt-hci:
    type: path
    description: The link from the Bluetooth host to its controller.
  zephyr,bt-c2h-uart:
    type: path
    description: The UART on which a Bluetooth controller talks to its host.
  zephyr,bt-mon-uart:
    type: path
    description: The UART for Bluetooth monitor logs.
  zephyr,ieee802154:
    type: path
    description: The IEEE 802.15.4 radio.
  zephyr,wifi:
    type: path
    description: The Wi-Fi interface.
  zephyr,ot-uart:
    type: path
    description: The UART for OpenThread's co-processor protocol.
  zephyr,ppp-uart:
    type: path
    description: The UART that PPP runs on.
  zephyr,osdp-uart:
    type: path
    description: The UART that OSDP runs on.
  zephyr,log-uart:
    type: path
    description: The node that lists the UARTs for logging.
  zephyr,tracing-uart:
    type: path
    description: The UART for trace data.
  zephyr,gdbstub-uart:
    type: path
    description: The UART that the GDB stub listens on.
  zephyr,uart-mcumgr:
    type: path
    description: The UART for device management with MCUmgr.
  zephyr,uart-pipe:
    type: path
    description: The UART for the pipe driver.
  zephyr,usb-device:
    type: path
    description: The USB device controller.
  zephyr,pcie-controller:
    type: path
    description: The PCI Express host controller.
  zephyr,ipc:
    type: path
    description: The mailbox that OpenAMP signals the other core with.
  zephyr,ipc_shm:
    type: path
    description: The memory that OpenAMP shares with the other core.
  zephyr,ipc_rsc_table:
    type: path
    description: The memory that holds OpenAMP's resource table.
  zephyr,boot-mode:
    type: path
    description: The retained memory that tells the boot loader how to start.
  bootargs:
    type: string
    description: The command line for the program that is booted.
  stdout-path:
    type: string
    description: The path or alias of the boot console, with its settings after a colon.
  stdin-path:
    type: string
    description: The path or alias of the boot console's input, where that is another device.
