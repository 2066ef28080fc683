behaviours:
  turn:
    parameters: {degrees: {min: -180, max: 180, follows: part_yaw}}
    changes: [part_yaw]
sensing:
  camera: {measures: {part: {type: pose}}}
skills:
  place:
    arguments: {slot: {min: 1, max: 6, step: 1, taught: 2}}
    basic:
      name: push
      parameters:
        distance: {min: 0, max: 0.4, taught: 0.1, follows: slot}
        speed: {min: 0.1, max: 1, taught: 0.2}
    success: in-slot
    works-in: taught
    minimise: time
seed: 1
