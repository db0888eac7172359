description: |
  Short names for nodes, by which code finds a device on any board. An alias has only a-z, 0-9 and "-"; in C its
  dashes are written as underscores, as in DT_ALIAS(pwm_led0).

properties:
  led0: { type: path, description: The first LED. }
  led1: { type: path, description: The second LED. }
  sw0: { type: path, description: The first button. }
  pwm-led0: { type: path, description: The first LED that can be dimmed. }
  watchdog0: { type: path, description: The watchdog. }
  eeprom-0: { type: path, description: The first EEPROM. }
  rtc: { type: path, description: The real-time clock. }
