input:
  frame_interval: 0.2
