class Particle:
    __slots__ = ("position", "speed", "bounces")
    def __init__(self, speed):
        self.position, self.speed, self.bounces = 0.0, speed, 0
def main():
    all = [Particle(i / 64.0) for i in range(1000)]
    for _ in range(8000):
        for p in all:
            p.position += p.speed
            if p.position * p.position > 10000.0:
                p.speed = -p.speed
                p.bounces += 1
    print(sum(p.bounces for p in all))
main()
