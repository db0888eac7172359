description: The BME280 sensor of temperature, pressure and humidity, on SPI.

compatible: 'bosch,bme280'

include: spi-device.yaml
