board:
  name: demo_board
  full_name: An imaginary board that needs no SDK
  vendor: example
  socs:
    - name: demo_soc
