"""Makes up two days of force recordings of a finger that slides along a book, saved the way a lab's tools save them."""
import math
import random
from pathlib import Path

# Where along the slide the finger meets an edge (0 to 1), and how many ripples it feels on the way.
SIDES = {"spine": (0.4, 0), "head": (0.6, 9), "pages": (0.4, 16), "tail": (0.8, 9)}
rng = random.Random(1)


def slide(edge, ripples, drift=0.0):
    """Rows of time (s), force along the slide (N) and force into the book (N)."""
    count = rng.randint(90, 110)
    edge += rng.gauss(0, 0.02)
    for row in range(count):
        way = row / count
        touching = way > 0.2
        along = touching * 0.5 * math.sin(math.tau * ripples * way) + 3 * math.exp(-(((way - edge) / 0.04) ** 2))
        yield row * 0.01, along + rng.gauss(drift, 0.15), touching * 5 + rng.gauss(drift, 0.15)


def plain(rows):
    return "time,force_x,force_z\n" + "".join(f"{t:.2f},{x:.3f},{z:.3f}\n" for t, x, z in rows)


def spreadsheet(rows):
    body = "".join(f"{t * 1000:.0f};{z:.3f};{x:.3f};\r\n" for t, x, z in rows)
    return "\ufeffSlide test\r\n\r\nTime [ms];Force Z;Force X;\r\n" + body.replace(".", ",")


def rostopic(rows):
    stamped = ((1_700_000_000 * 10**9 + round(t * 1e9), x, z) for t, x, z in rows)
    body = "".join(f"{ns},{seq},{ns},tool0,{x:.3f},{z:.3f}\n" for seq, (ns, x, z) in enumerate(stamped))
    return "%time,field.header.seq,field.header.stamp,field.header.frame_id,field.force_x,field.force_z\n" + body


def save(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(text.encode())


for day, drift in [("monday", 0.0), ("friday", 0.05)]:
    for number in range(6):
        for side, feel in SIDES.items():
            write = [plain, spreadsheet, rostopic][number % 3]
            save(f"recordings/{day}/{side}/{number + 1}.csv", write(slide(*feel, drift)))

save("recordings/unknown/a-book.csv", plain(slide(*SIDES["pages"])))
save("recordings/unknown/a-sponge.csv", plain((t, x / 5 + math.sin(9 * t), z * t / 3) for t, x, z in slide(0.1, 3)))
save("recordings/unknown/cable-out.csv", plain((t, 0, 0) for t, _, _ in slide(0, 0)))
