# yaml-language-server: $schema=knack.schema.json
# A book lies on the simulated table at any yaw, up to 8 cm to either side, nearer or farther. The motion that lays it on the
# shelf is blind. Nothing here says where that motion works, or what the parameters do.
#   knack play
#   knack show
#   knack run book-shelving --reset --times 20
robot:
  tabletop: {}
max-trips: 1000         # nothing breaks here, so play goes on however often the force limit trips

motions:
  shelve-book: {demonstrations: [demonstrations/shelve-book.csv]}

behaviours:             # Knack chooses the values, within these ranges
  turn: {args: {in-place: true}, parameters: {degrees: {min: -90, max: 90}}}
  push: {parameters: {right: {min: -0.1, max: 0.1}, away: {min: -0.1, max: 0.1}}}

sensing:                # the box that the depth camera finds, which looks the same after a half turn
  camera: {measures: {yaw: {period: 180}, x: {}, y: {}}}

skills:
  book-shelving:
    basic: shelve-book
    success: object-on-shelf
    target-success: 0.9
    undo: fetch-book    # runs after each check, so that play can make its own starts; delete it for a reset every time
    starts: {yaw: {min: -90, max: 90}, x: {min: -0.08, max: 0.08}, y: {min: -0.08, max: 0.08}}
    works-in: taught    # a reset can lay the book where the motion was taught
    max-readings: 4     # the policy may look again after a move
