# Stands in for the robot. It answers with Friday's recordings, which Knack was not trained on.
states: [spine, head, pages, tail, held]
start: [spine, head, pages, tail]

behaviours:
  rotate-90: {cycle: [spine, head, pages, tail]}
  lift-book: {effects: {spine: held}}

sensing:
  slide: {recordings: recordings/friday}

checks:
  book-held: [held]
