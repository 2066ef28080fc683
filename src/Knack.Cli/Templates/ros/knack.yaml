# yaml-language-server: $schema=knack.schema.json
# A ROS 1 or ROS 2 robot behind rosbridge. Replace the names of the services and the topic with your own.
#   knack check --robot           asks the bridge whether they exist; nothing moves
#   knack check --robot --move    calls each of them once
#   knack play                    learns the skill
robot:
  rosbridge:
    url: ws://localhost:9090
    stop: /cell/stop             # a service call cannot be cancelled, so offer one that halts the arm
    reset:                       # a lone name is a service without arguments, such as a std_srvs/Trigger
      service: /cell/reset
      states:                    # for the haptic database; or set `operator: {prepare: true}` and do it by hand
        spine: /cell/present_spine
        head: /cell/present_head
        pages: /cell/present_pages
        tail: /cell/present_tail
    behaviours:
      rotate-90: /arm/rotate_90
      flip: /arm/flip
      lift-book: /arm/lift_book
      # On ROS 2 it can be an action:
      # lift-book: {action: /arm/lift, type: my_msgs/Lift, args: {height: 0.1}}
    sensing:
      slide:
        service: /arm/slide
        record:                  # while the service runs
          - topic: /ft
            type: geometry_msgs/WrenchStamped
            fields: {fx: wrench.force.x, fy: wrench.force.y, fz: wrench.force.z}
    checks:
      book-held: /gripper/is_holding

timeout: 60                      # seconds that any one request may take

behaviours:                      # what may be done first; void, doing nothing, is built in
  rotate-90: {}
  flip: {}

sensing:
  slide: {}                      # answers with a recording, which Knack learns to classify

skills:
  book-grasping:
    basic: lift-book             # works only with the spine towards the hand
    success: book-held
    states: [spine, head, pages, tail]
