local all, total = {}, 0
for i = 1, 1000 do all[i] = { position = 0.0, speed = (i - 1) / 64.0, bounces = 0 } end
for _ = 1, 8000 do
  for i = 1, 1000 do
    all[i].position = all[i].position + all[i].speed
    if all[i].position * all[i].position > 10000.0 then
      all[i].speed = -all[i].speed
      all[i].bounces = all[i].bounces + 1
    end
  end
end
for i = 1, 1000 do total = total + all[i].bounces end
print(total)
