local function gcd(a, b)
  while b ~= 0 do a, b = b, a % b end
  return a
end
local function square(n) return n * n end
local sum = 0
for n = 1, 1999 do
  for i = 1, 1999 do sum = sum + square(gcd(n, i)) end
end
print(sum)
