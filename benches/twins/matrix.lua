local a, b, c, total = {}, {}, {}, 0
for i = 1, 320 do
  a[i], b[i], c[i] = {}, {}, {}
  for j = 1, 320 do a[i][j], b[i][j] = i + j - 2, i - j end
end
for i = 1, 320 do
  for j = 1, 320 do
    local sum = 0
    for k = 1, 320 do sum = sum + a[i][k] * b[k][j] end
    c[i][j] = sum
    total = total + c[i][j]
  end
end
print(total)
