# The project as it was last played. No test starts its robot.
robot:
  process: [python3, robot.py]
behaviours:
  turn: {args: {quarters: 1}}
  swivel: {parameters: {degrees: {min: -90, max: 90}}}
sensing:
  slide: {classifier: paper}
  look: {reports: [spine, head, pages, tail]}
  camera: {measures: {yaw: {period: 360}, glare: {}}}
skills:
  felt-grasping:
    basic: lift
    success: held
    states: [spine, head, pages, tail]
    recordings-per-state: 6
    sensing: [slide]
    behaviours: [turn]
  seen-grasping:
    basic: lift
    success: held
    sensing: [look]
    behaviours: [turn]
  measured-grasping:
    basic: lift
    success: held
    sensing: [camera]
    behaviours: [swivel]
    works-in: taught
    max-readings: 3
    max-tries: 2
