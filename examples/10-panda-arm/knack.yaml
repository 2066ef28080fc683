behaviours:   # Knack chooses the values, and is not told what they do
  turn: {parameters: {degrees: {min: -90, max: 90}}}
  drag: {parameters: {forward: {min: -0.08, max: 0.08}, left: {min: -0.08, max: 0.08}}}
sensing:
  camera: {measures: {yaw: {period: 180}, x: {}, y: {}}}
skills:
  pick:
    basic: {name: grasp, grasps: true}
    success: lifted
    undo: put-back     # runs after each check, so that play can make its own starts
    starts: {yaw: {min: -90, max: 90}, x: {min: 0.45, max: 0.55}, y: {min: -0.05, max: 0.05}}
    works-in: taught   # reset can lay the bar where the grasp was taught
    max-readings: 4    # the policy may look again after a move
    target-success: 0.9
seed: 1
