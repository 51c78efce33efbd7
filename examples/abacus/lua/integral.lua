-- Pi, as the area under 4 / (1 + x * x) from 0 to 1, by the midpoint rule in 10,000,000 steps.
local steps = 10000000
local width, sum = 1 / steps, 0.0
for i = 0, steps - 1 do
  local x = (i + 0.5) * width
  sum = sum + 4.0 / (1.0 + x * x)
end
print(sum * width)
