# What really happens when the robot acts. The learner never sees this file.
states: [spine, head, pages, tail, held]
start: [spine, head, pages, tail]     # after a reset; with weights: {spine: 3, head: 1}
reset: {duration: 8}                  # simulated seconds

behaviours:
  rotate-90:
    cycle: [spine, head, pages, tail] # each state leads to the next, and the last to the first
    reliability: 0.95                 # a fault leaves a random start state
    duration: 6
  flip:                               # no effects, so it changes nothing
    reliability: 0.95
    duration: 9
  lift-book:                          # a basic behaviour is described like any other
    effects: {spine: held}
    reliability: 0.95
    duration: 12

sensing:
  slide:                              # each state feels different
    recordings: synthetic             # or real ones: {collect: data/train, play: data/test}
    duration: 4
  poke:                               # useless: it always feels a random start state
    recordings: synthetic
    misread: 1
    duration: 2

checks:
  book-held: [held]                   # true in these states
