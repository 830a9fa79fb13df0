class Node:
    __slots__ = ("key", "left", "right")
    def __init__(self, key):
        self.key, self.left, self.right = key, None, None
def insert(at, key):
    if at is None: return Node(key)
    if key < at.key: at.left = insert(at.left, key)
    else: at.right = insert(at.right, key)
    return at
def measure(at, depth):
    return 0 if at is None else depth + measure(at.left, depth + 1) + measure(at.right, depth + 1)
def main():
    seed, total = 1, 0
    for _ in range(100):
        root = None
        for _ in range(4000):
            seed = (seed * 75 + 74) % 65537
            root = insert(root, seed)
        total += measure(root, 0)
    print(total)
main()
