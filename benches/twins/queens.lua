local column, rising, falling = {}, {}, {}
for i = 1, 23 do column[i], rising[i], falling[i] = false, false, false end
local function place(row)
  if row == 11 then return 1 end
  local ways = 0
  for c = 1, 11 do
    if not (column[c] or rising[row + c] or falling[row - c + 12]) then
      column[c], rising[row + c], falling[row - c + 12] = true, true, true
      ways = ways + place(row + 1)
      column[c], rising[row + c], falling[row - c + 12] = false, false, false
    end
  end
  return ways
end
for _ = 1, 9 do print(place(0)) end
