robot:
  model: world.yaml
behaviours:
  turn: {parameters: {degrees: {min: -180, max: 180}}}
  centre: {}
sensing:
  camera: {measures: {yaw: {period: 360}, x: {}}}
skills:
  pick:
    basic: grasp
    success: held
    works-in: taught
    max-readings: 4
    rules: pick.rules
