# yaml-language-server: $schema=knack.schema.json
# A ROS 1 or ROS 2 robot behind rosbridge. Replace the names of the services and the topic with your own.
#   knack check --robot           asks the bridge whether they exist; nothing moves
#   knack check --robot --move    tries the stop, and then each of them once
#   knack play                    learns the skill
# If you have a camera that gives a pose and a turn that takes an angle, uncomment the lines with two hashes.
robot:
  rosbridge:
    url: ws://localhost:9090
    stop: /cell/stop             # a service call cannot be cancelled, so offer one that halts the arm
    # A stock ROS 1 trajectory controller halts on an empty trajectory:
    # stop: {publish: /arm_controller/command, type: trajectory_msgs/JointTrajectory}
    # On ROS 2 it does not. Send motions to its action, and stop by cancelling that action's goals:
    # stop: /arm_controller/follow_joint_trajectory/_action/cancel_goal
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
      # It can also be an action, or a message that is given time to take effect:
      # lift-book: {action: /arm/lift, type: my_msgs/Lift, args: {height: 0.1}}
      # lift-book: {publish: /lift/command, type: std_msgs/Float64, args: {data: 0.1}, duration: 2}
      ## turn: {service: /arm/turn, args: {angle: $degrees}}
    sensing:
      slide:
        service: /arm/slide
        record:                  # while the service runs
          - topic: /ft
            type: geometry_msgs/WrenchStamped
            fields: {fx: wrench.force.x, fy: wrench.force.y, fz: wrench.force.z}
      ## camera: {topic: /book, type: geometry_msgs/PoseStamped, fields: {yaw: pose.orientation, x: pose.position.x}}
    checks:
      book-held: /gripper/is_holding

timeout: 60                      # seconds that any one request may take

behaviours:                      # what may be done first; void, doing nothing, is built in
  rotate-90: {}
  flip: {}
  ## turn: {parameters: {degrees: {min: -180, max: 180}}}    # Knack chooses the angle

sensing:
  slide: {}                      # answers with a recording, which Knack learns to classify
  ## camera: {measures: {yaw: {period: 360}, x: {}}}         # answers with numbers

skills:
  book-grasping:
    basic: lift-book             # works only with the spine towards the hand
    success: book-held
    states: [spine, head, pages, tail]
    works-in: spine              # the state in which the basic behaviour was taught
    max-readings: 4              # it may sense again, as after a turn that slipped
    max-tries: 2                 # and try again when the check says no
