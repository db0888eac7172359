description: The BME280 sensor of temperature, pressure and humidity, on I2C.

compatible: 'bosch,bme280'

include: i2c-device.yaml
