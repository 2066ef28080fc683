# A bar lies on a turntable, and the grasp works only near the pose in which it was taught. The learner never sees this file.
states: [lying, held]
start: lying
measures:
  yaw: {start: [-180, 180], period: 360}
  x: {start: [0.3, 0.5]}
situations:
  taught: {yaw: 30, x: 0.4}
behaviours:
  turn: {parameters: [degrees], changes: {yaw: {by: 0.9 * degrees, error: 0.05}}}
  centre: {changes: {x: {to: 0.4, noise: 0.002}}}
  grasp:
    when: {yaw: [10, 50], x: [0.37, 0.43]}
    effects: {lying: held}
sensing:
  camera: {measures: {yaw: {noise: 1}, x: {noise: 0.002}}}
checks:
  held: held
