robot:
  process: [python3, robot.py]

behaviours:
  open-lid: {}
  shake: {args: {seconds: 2}}    # of no use, which Knack has to find out

sensing:
  lid: {reports: [open, closed]} # names the state itself, so there is nothing to collect

skills:
  placement:
    basic: drop-cube
    success: cube-in-box
