# yaml-language-server: $schema=knack.schema.json
# The paper's seven skills on a simulated table. Every skill may use every behaviour and sensing action, and the skills
# that are already well-trained. Nothing here says which of them helps.
#   knack play book-grasping    learns one skill; without a name, all seven
#   knack show                  prints what was learnt
#   knack run book-grasping --reset --times 20
robot:
  tabletop: {}
max-trips: 1000         # nothing breaks here, so play goes on however often the force limit trips

motions:                # movement primitives, taught from these files
  place-in-bin: {demonstrations: [demonstrations/place-in-bin.csv]}
  lift-book: {demonstrations: [demonstrations/lift-book.csv]}
  drop-in-box: {demonstrations: [demonstrations/drop-in-box.csv]}
  place-on-shelf: {demonstrations: [demonstrations/place-on-shelf.csv]}
  push-along-shelf: {demonstrations: [demonstrations/push-along-shelf.csv]}

behaviours:             # what may be done first; void, doing nothing, is built in
  rotate-90: {}         # the half and three-quarter turns have to be composed
  flip: {}
  simple-grasp: {grasps: true}

sensing:                # all answer with recordings, which Knack learns to classify; none is built in
  slide: {}
  poke: {}
  press: {}
  weigh: {suits-grasp: true}

skills:
  simple-placement:
    basic: place-in-bin
    success: object-in-bin
    target-success: 0.9 # play goes on until the evidence supports this; the default is 0.8
    states: [not-grasped, grasped]
    needs-grasp: true

  book-grasping:
    basic: {name: lift-book, grasps: true, args: {frame: object}}   # taught once, with the spine towards the robot
    success: book-held
    target-success: 0.9
    states: [spine, head, pages, tail]

  box-placement:
    basic: drop-in-box
    success: object-in-box
    target-success: 0.9
    states: [open, closed]

  complex-grasping:
    basic: void
    success: object-held
    target-success: 0.9
    states: [small, big]

  shelf-placement:
    basic: place-on-shelf
    success: object-on-shelf
    target-success: 0.9
    states: [not-grasped, grasped]
    needs-grasp: true

  shelf-alignment:      # no states, so nothing to sense
    basic: push-along-shelf
    success: object-aligned
    target-success: 0.9

  tower-disassembly:
    basic: void
    success: tower-put-away
    target-success: 0.9
    states: [no-box, one-box, two-boxes, three-boxes]
