local seed, total = 1, 0
local function insert(at, key)
  if not at then return { key = key, left = false, right = false } end
  if key < at.key then at.left = insert(at.left, key) else at.right = insert(at.right, key) end
  return at
end
local function release(at, depth)
  if at then
    total = total + depth
    release(at.left, depth + 1)
    release(at.right, depth + 1)
  end
end
for _ = 1, 100 do
  local root
  for _ = 1, 4000 do
    seed = (seed * 75 + 74) % 65537
    root = insert(root, seed)
  end
  release(root, 0)
end
print(total)
