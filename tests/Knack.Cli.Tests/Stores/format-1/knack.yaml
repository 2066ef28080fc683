# The project as it was last played. No test starts its robot.
robot:
  process: [python3, robot.py]
behaviours:
  turn: {}
  shove: {args: {newtons: 5}}
  wave: {}
sensing:
  slide: {}
  look: {reports: [spine, head, pages, tail]}
skills:
  felt-grasping:
    basic: {name: lift, grasps: true}
    success: held
    states: [spine, head, pages, tail]
    sensing: [slide]
    behaviours: [turn, wave]
  seen-grasping:
    basic: {name: lift, grasps: true}
    success: held
    sensing: [look]
    behaviours: [turn, shove]
    forbidden: {shove: [tail]}
  shelving:
    basic: shelve
    success: shelved
    sensing: []
    behaviours: [felt-grasping]
