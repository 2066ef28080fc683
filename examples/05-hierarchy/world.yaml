# What really happens when the robot acts. The learner never sees this file.
states: [cube, spine, head, pages, tail, held, shelved]   # a cube, or a book with one side towards the hand

skills:                                 # each skill's reset sets up its own situations
  book-grasping:
    start: [spine, head, pages, tail]
  complex-grasping:
    start: {cube: 4, spine: 1, head: 1, pages: 1, tail: 1}
  shelf-placement:
    start: {cube: 4, spine: 1, head: 1, pages: 1, tail: 1, held: 3}

behaviours:                             # each does nothing in 3 tries of 100
  rotate-90:
    effects:
      spine: {head: 97, spine: 3}
      head: {pages: 97, head: 3}
      pages: {tail: 97, pages: 3}
      tail: {spine: 97, tail: 3}
  simple-grasp:
    effects: {cube: {held: 97, cube: 3}}
  lift-book:
    effects: {spine: {held: 97, spine: 3}}
  place-on-shelf:
    effects: {held: {shelved: 97, held: 3}}

sensing:
  slide:
    recordings: synthetic               # Knack has to learn what each side feels like
  press:
    readings: {cube: small, "*": big}
  weigh:
    readings: {held: full, "*": empty}

checks:
  object-held: held
  object-shelved: shelved
