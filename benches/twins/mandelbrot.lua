local total, im = 0, -1.0
while im < 1.0 do
  local re = -2.0
  while re < 0.5 do
    local x, y, i = 0.0, 0.0, 0
    while i < 120 and x * x + y * y <= 4.0 do
      x, y = x * x - y * y + re, 2.0 * x * y + im
      i = i + 1
    end
    total = total + i
    re = re + 0.00390625
  end
  im = im + 0.00390625
end
print(total)
