"""Learns to fill any slot, makes that quick, and then fills each slot ten times."""
from statistics import mean

import knack_robotics as knack
from line import Station

with knack.Project(".", robot=Station(seed=1)) as cell:
    skill = cell.play()["place"]
    runs = [cell.run("place", arguments={"slot": slot}, reset=True) for slot in range(1, 7) for _ in range(10)]

filled = sum(run.success for run in runs)
seconds = mean(run.seconds for run in runs)
print(f"{filled} of {len(runs)} parts reached their slots, in {seconds:.1f} s each.")

# The push alone takes 20 s as it was taught, and 5 s at the highest speed that leaves the part upright.
assert seconds < 8
assert skill.well_trained and filled >= 0.8 * len(runs)  # the default target-success
