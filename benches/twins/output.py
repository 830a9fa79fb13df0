import sys
def main():
    write = sys.stdout.write
    for i in range(3000000):
        write(f"{i * 7}\n")
main()
