local state, a = 0, 0
for i = 0, 29999999 do
  if state == 0 then a = a + 3; state = 2
  elseif state == 1 then a = a - i; state = 5
  elseif state == 2 then a = a + i; state = 4
  elseif state == 3 then a = a - 1; state = 0
  elseif state == 4 then a = a + 7; state = 1
  elseif state == 5 then a = a + 2; state = 3 end
end
print(a)
