local total = 0
local function outer(rounds)
  local sum, step = 0, 0
  local function inner(n)
    for j = 0, n - 1 do
      sum = sum + step
      total = total + j
    end
  end
  for i = 0, rounds - 1 do
    step = i
    inner(8)
  end
  print(sum)
end
outer(3000000)
print(total)
