name: dtk-example
build:
  settings:
    board_root: .
    dts_root: .
